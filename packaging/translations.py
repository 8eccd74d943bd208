"""Bring the catalogues up to date with the source, and compile them.

python packaging/translations.py [LANGUAGE ...]

New messages appear in each `.po` file with an empty translation; stale ones are removed.
"""

import ast
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

import resurs_app
from resurs_app.language.catalog import LANGUAGES
from resurs_app.project.examples import load_example
from resurs_resources import EXAMPLES, LOCALE

TRANSLATED = [language for language in LANGUAGES if language != "en"]
_SOURCE = Path(resurs_app.__file__).parent
# How many of its first arguments each function takes as text to translate.
_MARKERS = {"_": 1, "N_": 1, "say": 1, "ngettext": 2, "pgettext": 2, "say_count": 2}


def source_messages() -> Catalog:
    catalog = Catalog()
    for path in sorted(_SOURCE.rglob("*.py")):
        place = path.relative_to(_SOURCE).as_posix()
        for function, texts in _marked_texts(path):
            context = texts.pop(0) if function == "pgettext" else None
            message = texts[0] if len(texts) == 1 else tuple(texts)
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


def _marked_texts(path: Path) -> Iterator[tuple[str, list[str]]]:
    """Read from the syntax tree, as Babel's scanner misses nested calls and those in f-strings."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        function = str(getattr(call.func, "id", getattr(call.func, "attr", "")))
        arguments = call.args[: _MARKERS.get(function, 0)]
        texts = [str(item.value) for item in arguments if isinstance(item, ast.Constant)]
        if texts and len(texts) == len(arguments):
            yield function, texts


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
