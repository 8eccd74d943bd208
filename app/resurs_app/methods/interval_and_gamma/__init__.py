"""What the interval and gamma-percent methods share, both resting on the state index."""
