"""Gamma-percent life from one inspection with scatter."""
