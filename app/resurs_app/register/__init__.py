"""A table as elements, their parameters and dated inspections, in known units."""
