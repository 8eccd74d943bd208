"""Probability forecast: one unit against a fleet of similar ones."""
