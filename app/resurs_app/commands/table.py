"""`resurs table`: how a file is read."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path

from resurs_app.commands.strict_json import strict_json
from resurs_app.language import _, formats, say
from resurs_app.tables.options import CHOICES, ReadingOptions
from resurs_app.tables.reader import Findings, read_file
from resurs_app.tables.table import Cell, Table, quoted
from resurs_app.terminal import printable

_ROWS_SHOWN = 20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=_("a CSV, TSV, TXT, XLSX, XLS, ODS or HTML file")
    )
    parser.add_argument("--json", action="store_true", help=_("print the whole table as JSON"))
    group = parser.add_argument_group(_("reading options (each is detected unless given)"))
    for name, choices in CHOICES.items():
        group.add_argument(f"--{name.replace('_', '-')}", metavar="{" + ",".join(choices) + "}")
    group.add_argument("--header", metavar="ROW", help=_("the header's row number, or none"))
    group.add_argument("--sheet", metavar="SHEET", help=_("the sheet's name or number"))


def run(arguments: Namespace) -> int:
    given = {option.name: getattr(arguments, option.name) for option in fields(ReadingOptions)}
    if (given["header"] or "").isdecimal():
        given["header"] = int(given["header"][:20])
    findings = Findings()
    table = read_file(arguments.file, ReadingOptions.from_json(given), findings)
    print(_json(table, findings) if arguments.json else _summary(table, findings))
    return 0


def _json(table: Table, findings: Findings) -> str:
    record = {
        "columns": table.columns,
        "rows": table.rows(),
        "notes": [note.record() for note in table.notes],
        "reading": findings.options.to_json(),
    }
    return strict_json(record)


def _summary(table: Table, findings: Findings) -> str:
    settings = [f"{name}={value}" for name, value in findings.options.to_json().items()]
    lines = [
        say("Rows: {rows}. Columns: {columns}.", rows=len(table), columns=len(table.columns)),
        say("Read with: {settings}", settings=settings),
        "",
        *_preview(table),
    ]
    if table.notes:
        lines += ["", *(note.text for note in table.notes)]
    return "\n".join(map(printable, lines))


def _preview(table: Table) -> list[str]:
    columns = [["", *map(str, table.lines[:_ROWS_SHOWN])]]
    for name, cells in zip(table.columns, table.cells, strict=True):
        columns.append([quoted(name), *map(_shown, cells[:_ROWS_SHOWN])])
    padded = [[text.rjust(max(map(len, column))) for text in column] for column in columns]
    return ["  ".join(row) for row in zip(*padded, strict=True)] + ["…"] * (
        len(table) > _ROWS_SHOWN
    )


def _shown(cell: Cell) -> str:
    return quoted(cell) if isinstance(cell, str) else formats.exact(cell)
