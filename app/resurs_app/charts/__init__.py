"""Drawing a `Chart` with matplotlib, for the window, a file or the report."""
