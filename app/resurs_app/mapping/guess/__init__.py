"""Proposing a role for each row and column, from headings, titles and the values themselves."""
