"""One reader for CSV, TSV, TXT, workbooks, web pages and the clipboard."""

import hashlib
import re
import stat
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from resurs_app.files import reason
from resurs_app.language import say
from resurs_app.messages import Message, UserError
from resurs_app.tables import delimited, separators, size_limits
from resurs_app.tables.body import Body, arrange
from resurs_app.tables.conversion import convert
from resurs_app.tables.decimal_marks import comma_evidence, only_two_way_points
from resurs_app.tables.encoding import decode
from resurs_app.tables.headings import names_things
from resurs_app.tables.options import DETECT, ReadingOptions
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.table import ImportedFile, Table, quoted
from resurs_app.tables.workbook import Workbook, read_sheet

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MARKUP = (
    "<?xml",
    "<html",
    "<!doctype",
    "<table",
    "<meta",
    "<head",
    "<body",
    "<style",
    "<div",
    "{\\rtf",
)


@dataclass
class Findings:
    """What the reader has settled so far, for the user to see even when it then fails."""

    options: ReadingOptions = DETECT
    sheets: tuple[str, ...] = ()


def read_file(
    path: Path, options: ReadingOptions = DETECT, findings: Findings | None = None
) -> Table:
    findings = findings or Findings()
    try:
        data = _content(path)
        if data.startswith((_ZIP, _OLD_OFFICE)):
            table = _read_workbook(_opened(data), options, findings)
        else:
            text, encoding, notes = decode(data, options.encoding)
            findings.options = replace(findings.options, encoding=encoding)
            table = read_text(text, options, findings)
            table = replace(table, notes=notes + table.notes)
    except MemoryError as error:
        text = say("There is not enough memory to read {name}. Split it up.", name=path.name)
        raise UserError("out_of_memory", text) from error
    except UserError as error:
        text = say("{name}: {problem}", name=path.name, problem=error.message.text)
        raise UserError(error.message.code, text) from error
    source = ImportedFile(path.name, hashlib.sha256(data).hexdigest(), reading=options)
    return replace(table, source=source)


def read_text(
    text: str, options: ReadingOptions = DETECT, findings: Findings | None = None
) -> Table:
    findings = findings or Findings()
    size_limits.check_bytes(len(text))
    if text[:100].lstrip("\ufeff \t\r\n").lower().startswith(_MARKUP):
        if re.search(r"<t[dh][\s>]", text, re.IGNORECASE):
            from resurs_app.tables.html_tables import HtmlBook

            return _read_workbook(HtmlBook(text), options, findings)
        problem = say("This is a web page or a document. Save its table as XLSX or CSV.")
        raise UserError("not_a_table", problem)
    lines = delimited.split_lines(text)
    declared = separators.declared(lines[0])
    if declared:
        lines[0] = ""
    separator = options.separator or declared or separators.detect(lines)
    if separator == "spaces":
        separator = separators.spacing(lines)
    name = "spaces" if separator == delimited.WIDE_SPACES else separator
    findings.options = replace(findings.options, separator=name)
    return _table(delimited.split(lines, separator, options.header), name, options, findings)


def split_block(text: str) -> list[list[str]]:
    """The cells of a block copied from a spreadsheet, empty ones too, with nothing interpreted."""
    lines = delimited.split_lines(text)
    if not lines[-1]:
        lines.pop()
    try:
        return [row for _, row in delimited.records(lines, "tab")]
    except UserError:
        return [line.split("\t") for line in lines]


def _content(path: Path) -> bytes:
    try:
        status = path.stat()
        # A pipe or a device may never end, and may block on opening.
        if not stat.S_ISREG(status.st_mode) and not stat.S_ISDIR(status.st_mode):
            raise UserError("not_a_file", say("This is not an ordinary file."))
        size_limits.check_bytes(status.st_size)
        with path.open("rb") as stream:
            data = stream.read(status.st_size + 1)
            if len(data) > status.st_size:
                data += stream.read(size_limits.BYTES)
    except (OSError, ValueError) as error:
        cause = reason(error) if isinstance(error, OSError) else f"{error}."
        text = say("The file cannot be read: {reason}", reason=cause)
        raise UserError("cannot_read", text) from error
    size_limits.check_bytes(len(data))
    return data


def _opened(data: bytes) -> Workbook:
    if data.startswith(_OLD_OFFICE):
        from resurs_app.tables.xls import XlsBook

        return XlsBook(data)
    # An archive lists its members at its end.
    if b"META-INF/manifest.xml" in data[-65536:]:
        from resurs_app.tables.ods import OdsBook

        return OdsBook(data)
    from resurs_app.tables.xlsx import XlsxBook

    return XlsxBook(data)


def _read_workbook(book: Workbook, options: ReadingOptions, findings: Findings) -> Table:
    findings.sheets = tuple(book.sheets)
    sheet, raw = read_sheet(book, options.sheet)
    findings.options = replace(findings.options, sheet=sheet)
    return _table(raw, None, options, findings)


def _table(
    raw: RawRows, separator: str | None, options: ReadingOptions, findings: Findings
) -> Table:
    body = arrange(raw, options.header, separator)
    raw.rows.clear()
    size_limits.check_shape(len(body.lines), len(body.names))
    marks = {mark for texts in body.columns for mark in comma_evidence("\n".join(texts))}
    usual = "comma" if separator == "semicolon" else min(marks) if len(marks) == 1 else None
    columns = [
        convert(name, texts, options, usual, raw.from_1904)
        for name, texts in zip(body.names, body.columns, strict=True)
    ]
    orders = {column.date_order for column in columns} - {None}
    findings.options = replace(
        findings.options,
        header=body.header,
        decimal=options.decimal or usual,
        date_order=orders.pop() if len(orders) == 1 else None,
    )
    cell_notes = [
        replace(note, field=(Table.key, *note.field, index)) if note.field else note
        for index, column in enumerate(columns)
        for note in column.notes
    ]
    return Table(
        tuple(body.names),
        [column.cells for column in columns],
        body.lines,
        (*raw.notes, *body.notes, *cell_notes, *_mark_notes(body, marks, options.decimal)),
        units=body.units,
        written={i: column.written for i, column in enumerate(columns) if column.written},
    )


def _mark_notes(body: Body, proven: set[str], chosen: str | None) -> Iterator[Message]:
    """Warnings where a file with decimal commas has numbers read by another rule."""
    if "comma" not in proven:
        return
    if chosen == "point":
        text = say(
            "The decimal mark is set to a point, but some numbers have a decimal comma. Check "
            "those such as 1,250, which are read as thousands."
        )
        yield Message("decimal_conflict", text)
    for name, texts in zip(body.names, body.columns, strict=True):
        if not names_things(name) and only_two_way_points(texts):
            text = say(
                "Points in “{column}” are read as decimal marks, though other columns have "
                "decimal commas. If they group thousands, remove them in the file.",
                column=quoted(name),
            )
            yield Message("points_as_decimal", text)
