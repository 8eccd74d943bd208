"""Everything that changes with the user's language: words, numbers, dates and time units."""

from resurs_app.language.catalog import N_, _, current_language
from resurs_app.language.sentences import say, say_count

__all__ = ["N_", "_", "current_language", "say", "say_count"]
