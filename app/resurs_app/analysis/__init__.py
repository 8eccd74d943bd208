"""From an analysis's entry to its answer, for any method."""
