"""Tables that hold more than readings: failures, costs, cores and records of wear."""
