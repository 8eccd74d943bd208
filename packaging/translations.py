"""Bring the catalogues up to date with the source, and compile them.

python packaging/translations.py [LANGUAGE ...]

New messages appear in each `.po` file with an empty translation; stale ones are removed.
"""

import io
import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

import resurs_app
from resurs_app.language.catalog import LANGUAGES
from resurs_app.project.examples import load_example
from resurs_resources import EXAMPLES, LOCALE

TRANSLATED = [language for language in LANGUAGES if language != "en"]
_SOURCE = Path(resurs_app.__file__).parent
_PLURAL = (1, 2)


def source_messages() -> Catalog:
    catalog = Catalog()
    for path in sorted(_SOURCE.rglob("*.py")):
        found = extract_from_file(
            "python",
            path,
            keywords={
                **dict.fromkeys(["_", "N_", "say"]),
                "ngettext": _PLURAL,
                "say_count": _PLURAL,
                "pgettext": ((1, "c"), 2),
            },
        )
        for _line, message, _comments, context in found:
            place = path.relative_to(_SOURCE).as_posix()
            catalog.add(message, locations=[(place, 0)], context=context)
    for path in sorted(EXAMPLES.glob("*.json")):
        for text in _example_texts(path.stem):
            catalog.add(text, locations=[(f"examples/{path.name}", 0)])
    return catalog


def catalog_path(language: str) -> Path:
    return LOCALE / language / "LC_MESSAGES" / "resurs.po"


def read_catalog(language: str) -> Catalog:
    with catalog_path(language).open("rb") as file:
        return read_po(file, locale=language)


def compiled(catalog: Catalog) -> bytes:
    content = io.BytesIO()
    write_mo(content, catalog)
    return content.getvalue()


def update(language: str) -> None:
    catalog, path = read_catalog(language), catalog_path(language)
    catalog.update(source_messages(), no_fuzzy_matching=True, update_creation_date=False)
    for message in catalog:
        message.flags.clear()
    with path.open("wb") as file:
        write_po(file, catalog, width=0, ignore_obsolete=True, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(read_catalog(language)))


def _example_texts(name: str) -> list[str]:
    texts = []

    def note(text: str) -> str:
        if any(sign.isalpha() for sign in text):
            texts.append(text)
        return text

    load_example(name, note)
    return texts


if __name__ == "__main__":
    for language in sys.argv[1:] or TRANSLATED:
        update(language)
