"""Gamma-percent life from one unit's history of readings."""
