"""Files shipped with Resurs: icon, translations, help pages and example projects."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples"
HELP = FOLDER / "help"
ICON = FOLDER / "resurs.svg"
LOCALE = FOLDER / "locale"
