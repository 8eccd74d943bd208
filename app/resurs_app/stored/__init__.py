"""A table as the project file holds it."""
