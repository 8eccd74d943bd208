"""Times: the one axis, and how cells, headings and coded numbers come to lie on it."""
