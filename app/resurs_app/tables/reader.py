"""One reader for CSV, TSV, TXT, workbooks, web pages and the clipboard."""

import hashlib
import stat
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from resurs_app.files import reason
from resurs_app.language import _, say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.tables import delimited, separators, size_limits
from resurs_app.tables.blocks import blocks
from resurs_app.tables.body import Body, arrange
from resurs_app.tables.conversion import convert
from resurs_app.tables.decimal_marks import comma_evidence, only_two_way_points
from resurs_app.tables.encoding import decode
from resurs_app.tables.headings import names_things
from resurs_app.tables.html_tables import HtmlBook, has_tables, is_document
from resurs_app.tables.options import DETECT, ReadingOptions
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.table import ImportedFile, Part, Table, quoted
from resurs_app.tables.workbook import Workbook, read_sheet

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"

_GRID_COLUMNS = 9


@dataclass
class Findings:
    """What the reader has settled so far, for the user to see even when it then fails."""

    options: ReadingOptions = DETECT
    sheets: tuple[str, ...] = ()


def read_file(
    path: Path, options: ReadingOptions = DETECT, findings: Findings | None = None
) -> Table:
    """One sheet as one table, without its totals."""
    return _from_file(path, _Reader(options, findings or Findings(), False))[0].table


def read_text(
    text: str, options: ReadingOptions = DETECT, findings: Findings | None = None
) -> Table:
    return _Reader(options, findings or Findings(), False).text(text)[0].table


def read_parts(
    source: Path | str, options: ReadingOptions = DETECT, findings: Findings | None = None
) -> list[Part]:
    """Every table of a file or a text, on every sheet unless one is chosen."""
    reader = _Reader(options, findings or Findings(), True)
    return _from_file(source, reader) if isinstance(source, Path) else reader.text(source)


def _from_file(path: Path, reader: "_Reader") -> list[Part]:
    notes: tuple[Message, ...] = ()
    try:
        data = _content(path)
        if data.startswith((_ZIP, _OLD_OFFICE)):
            first, *others = reader.workbook(_opened(data))
        else:
            text, encoding, notes = decode(data, reader.options.encoding)
            reader.found(encoding=encoding)
            first, *others = reader.text(text)
    except MemoryError as error:
        text = say("There is not enough memory to read {name}. Split it up.", name=path.name)
        raise UserError("out_of_memory", text) from error
    except UserError as error:
        text = say("{name}: {problem}", name=path.name, problem=error.message.text)
        raise UserError(error.message.code, text) from error
    source = ImportedFile(path.name, hashlib.sha256(data).hexdigest(), reading=reader.options)
    table = replace(first.table, source=source, notes=notes + first.table.notes)
    return [replace(first, table=table), *others]


@dataclass(frozen=True)
class _Reader:
    options: ReadingOptions
    findings: Findings
    in_parts: bool

    def found(self, **options: Any) -> None:
        self.findings.options = replace(self.findings.options, **options)

    def text(self, text: str) -> list[Part]:
        size_limits.check_bytes(len(text))
        if has_tables(text):
            return self.workbook(HtmlBook(text))
        if is_document(text):
            problem = say("This is a web page or a document. Save its table as XLSX or CSV.")
            raise UserError("not_a_table", problem)
        lines = delimited.split_lines(text)
        declared = separators.declared(lines[0])
        if declared:
            lines[0] = ""
        separator = self.options.separator or declared or separators.detect(lines)
        if separator == "spaces":
            separator = separators.spacing(lines)
        name = "spaces" if separator == delimited.WIDE_SPACES else separator
        self.found(separator=name)
        return self._sheet(delimited.split(lines, separator, self.options.header), name)

    def workbook(self, book: Workbook) -> list[Part]:
        self.findings.sheets = tuple(book.sheets)
        first, raw = read_sheet(book, self.options.sheet)
        parts = [replace(part, sheet=first) for part in self._sheet(raw, None)]
        if not self.in_parts or self.options.sheet is not None:
            self.found(sheet=first)
            return parts
        # The row that the user gave for the header is that of the sheet in view.
        further = _Reader(replace(self.options, header=None), Findings(), True)
        for name in (name for name in book.sheets if name != first):
            if not (raw := book.rows_of(name)).rows:
                title, notes = ([*own, *raw.below] for own in (parts[0].title, parts[0].notes))
                parts[0] = replace(parts[0], title=title, notes=notes)
            else:
                hidden = name not in book.visible
                parts += [replace(p, sheet=name, hidden=hidden) for p in further._sheet(raw, None)]
                size_limits.check_shape(sum(len(part.table) for part in parts), 0)
        return parts

    def _sheet(self, raw: RawRows, separator: str | None) -> list[Part]:
        whole = not self.in_parts or self.options.header is not None
        first, *others = [raw] if whole else blocks(raw, separator == "spaces")
        further = replace(self, findings=Findings())
        return [self._part(first, separator), *(further._part(b, separator) for b in others)]

    def _part(self, raw: RawRows, separator: str | None) -> Part:
        options = self.options
        body = arrange(raw, options.header, separator, self.in_parts)
        raw.rows.clear()
        size_limits.check_shape(len(body.lines), len(body.names))
        marks = {mark for texts in body.columns for mark in comma_evidence("\n".join(texts))}
        usual = "comma" if separator == "semicolon" else min(marks) if len(marks) == 1 else None
        columns = [
            convert(name, texts, options, usual, raw.from_1904)
            for name, texts in zip(body.names, body.columns, strict=True)
        ]
        orders = {column.date_order for column in columns} - {None}
        self.found(
            header=body.header,
            decimal=options.decimal or usual,
            date_order=orders.pop() if len(orders) == 1 else None,
        )
        cell_notes = [
            replace(note, field=(Table.key, *note.field, index)) if note.field else note
            for index, column in enumerate(columns)
            for note in column.notes
        ]
        table = Table(
            tuple(body.names),
            [column.cells for column in columns],
            body.lines,
            (*raw.notes, *body.notes, *cell_notes, *_mark_notes(body, marks, options.decimal)),
            units=body.units,
            written={i: column.written for i, column in enumerate(columns) if column.written},
        )
        notes = [*body.title[len(body.title) - body.notes_under :], *raw.below]
        title = [*raw.above, *body.title, *raw.below]
        return Part(
            table, "", title, _struck(raw, body), notes=notes, comments=_comments(raw, body)
        )


def _comments(raw: RawRows, body: Body) -> dict[tuple[int, int], str]:
    """A colour that is not that of its whole column says something of its row too.

    In a table as wide as a grid, each begins with the heading of its cell.
    """
    marked = raw.comments or raw.coloured
    rows = {line: row for row, line in enumerate(body.lines)} if marked else {}
    coloured = [cell for cell in raw.coloured if cell[0] in rows]
    counts = Counter(place for _line, place in coloured)
    singled = [cell for cell in coloured if counts[cell[1]] < max(len(rows), 2)]
    said = dict.fromkeys(singled, _("marked in colour")) | raw.comments
    wide = len(body.names) > _GRID_COLUMNS
    headings = dict(zip(body.places, body.names, strict=True)) if wide else {}
    return {
        (rows[line], place): f"{headings[place]}: {text}" if place in headings else text
        for (line, place), text in said.items()
        if line in rows
    }


def _struck(raw: RawRows, body: Body) -> frozenset[tuple[int, int]]:
    if not raw.struck:
        return frozenset()
    rows, columns = ({at: n for n, at in enumerate(own)} for own in (body.lines, body.places))
    return frozenset(
        (rows[line], columns[place])
        for line, place in raw.struck
        if line in rows and place in columns
    )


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


def _mark_notes(body: Body, proven: set[str], chosen: str | None) -> Iterator[Message]:
    """Warnings where a file with decimal commas has numbers read by another rule."""
    if "comma" not in proven:
        return
    if chosen == "point":
        text = say(
            "The decimal mark is set to a point, but some numbers have a decimal comma. Check "
            "those such as 1,250, which are read as thousands."
        )
        yield Message("decimal_conflict", text, rank=Rank.UNSAFE)
    for name, texts in zip(body.names, body.columns, strict=True):
        if not names_things(name) and only_two_way_points(texts):
            text = say(
                "Points in “{column}” are read as decimal marks, though other columns have "
                "decimal commas. If they group thousands, remove them in the file.",
                column=quoted(name),
            )
            yield Message("points_as_decimal", text)
