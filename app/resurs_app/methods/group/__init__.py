"""Gamma-percent life from the failures of similar units."""
