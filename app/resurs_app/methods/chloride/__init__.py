"""The time until chlorides reach the steel, from the profiles of cores."""
