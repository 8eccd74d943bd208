"""Importing a table from a file or the clipboard."""
