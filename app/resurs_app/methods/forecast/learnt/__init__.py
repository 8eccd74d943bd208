"""The forecast from several parameters, or from recorded failures."""
