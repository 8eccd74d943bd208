"""One reader for files and the clipboard."""

import csv
import hashlib
from dataclasses import replace
from pathlib import Path

from resurs_app.tables.options import DETECT, ReadingOptions
from resurs_app.tables.table import Source, Table


def read_file(path: Path, options: ReadingOptions = DETECT) -> Table:
    data = path.read_bytes()
    source = Source(path.name, hashlib.sha256(data).hexdigest(), reading=options)
    return replace(read_text(data.decode("utf-8-sig"), options), source=source)


def read_text(text: str, options: ReadingOptions = DETECT) -> Table:
    lines = text.splitlines()
    names, *rows = csv.reader(lines, delimiter=max("\t;,", key=lines[0].count))
    return Table(names, list(zip(*rows, strict=True)), range(2, len(rows) + 2))


def split_block(text: str) -> list[list[str]]:
    return list(csv.reader(text.splitlines(), delimiter="\t"))
