"""The Qt window. No other package imports Qt."""
