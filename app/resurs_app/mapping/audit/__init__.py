"""Trying what a mapping leaves out in its other readings, and asking where that matters."""
