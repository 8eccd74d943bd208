"""Shipped files: icon, translations, help pages, examples, and the words of sheets."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples"
HELP = FOLDER / "help"
ICON = FOLDER / "resurs.svg"
LOCALE = FOLDER / "locale"
VOCABULARY = FOLDER / "vocabulary"
