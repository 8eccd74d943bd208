"""What a result looks like, as plain data that the window, the report and the terminal share."""
