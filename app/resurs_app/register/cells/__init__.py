"""The cells of one column as numbers in one unit."""
