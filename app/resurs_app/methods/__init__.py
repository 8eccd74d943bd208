"""One package per method: its form, its calculation, its wording and its presentation."""
