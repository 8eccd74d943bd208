"""The project file: one JSON object, kept in memory exactly as it is saved."""
