"""Interval life: only the ranges of the inputs are known."""
