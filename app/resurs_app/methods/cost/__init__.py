"""Cost-based life: when upkeep becomes too dear."""
