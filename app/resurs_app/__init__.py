"""Resurs: tables, project files, presentation, report, command line and window."""

__version__ = "1.2.0"
