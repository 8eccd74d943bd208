"""The sheets of an OpenDocument spreadsheet."""

import datetime
import re
from collections.abc import Sequence
from itertools import chain, islice, repeat

from resurs_app.tables import size_limits
from resurs_app.tables.dates import iso
from resurs_app.tables.number_formats import NumberFormat
from resurs_app.tables.ods_content import Cell, Content, Sheet
from resurs_app.tables.ods_styles import Styles
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.rich_text import joined
from resurs_app.tables.sheet_builder import CellStyle, SheetBuilder
from resurs_app.tables.zipped_xml import open_archive, parse, refusing_damage

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_AS_DURATION = NumberFormat("h:mm")
# A repeated cell counts for as much as the shortest one takes in XLSX.
_BYTES_OF_CELL = 15


class OdsBook:
    def __init__(self, data: bytes) -> None:
        self._styles = styles = Styles()
        self._content = content = Content(styles)
        with refusing_damage():
            archive = open_archive(data)
            if "styles.xml" in archive.namelist():
                parse(archive.read("styles.xml"), styles.start, styles.end, styles.text)
            parse(archive.read("content.xml"), content.start, content.end, content.text)
        self.sheets: Sequence[str] = tuple(content.sheets)
        self.visible: Sequence[str] = [n for n in self.sheets if not content.sheets[n].hidden]

    def rows_of(self, name: str) -> RawRows:
        source, sheet = self._content.sheets[name], SheetBuilder(self._content.from_1904)
        width = _checked_width(source)
        stated = (repeat(style, min(count, width)) for count, style in source.columns)
        column_styles = list(islice(chain(chain.from_iterable(stated), repeat("")), width))
        with refusing_damage():
            for row in source.rows:
                for line in range(row.line, row.line + row.repeats):
                    sheet.start_row(line, row.hidden)
                    for cell in row.cells:
                        for column in range(cell.column, cell.column + cell.repeats):
                            style = cell.style or row.style or column_styles[column] or "Default"
                            self._add_cell(sheet, column, cell, style)
                        if cell.lines_merged > 1:
                            sheet.merge_down(cell.column, line, line + cell.lines_merged - 1)
                    sheet.end_row()
            for place, pieces in source.comments.items():
                sheet.add_comment(*place, "".join(pieces))
            for pieces in source.text_boxes:
                sheet.add_text_box("".join(pieces))
            return sheet.finished()

    def _add_cell(self, sheet: SheetBuilder, column: int, cell: Cell, style_name: str) -> None:
        kind, value = cell.kind, cell.value
        implied = "0%" if kind == "percentage" else cell.currency and f"[${cell.currency}]0"
        style = self._styles.of_cell(style_name, implied)
        struck = style.font.struck
        sheet.note_colour(column, style)
        if kind == "uncalculated":
            sheet.add_uncalculated(column, cell.formula or "", struck)
            return
        if cell.formula is not None:
            sheet.note_result(column, cell.formula, cell.may_be_filler)
        if not isinstance(value, str):
            runs = ((text, self._styles.font_within(style.font, spans)) for text, spans in value)
            sheet.add_text(column, *joined(runs))
        elif kind == "string":
            sheet.add_text(column, value, struck)
        elif kind == "date":
            sheet.add_text(column, _date(value), struck)
        elif kind == "time":
            sheet.add_number(column, _days(value), CellStyle(_AS_DURATION, style.font))
        elif kind == "boolean":
            sheet.add_text(column, "1" if value.lower() in ("true", "1") else "0", struck)
        else:
            sheet.add_number(column, float(value), style)


def _checked_width(sheet: Sheet) -> int:
    """Refuses a sheet past the limits before its repeats are unfolded."""
    width = max((row.cells[-1].column + row.cells[-1].repeats for row in sheet.rows), default=0)
    size_limits.check_shape(sum(row.repeats for row in sheet.rows) - size_limits.SPARE_ROWS, width)
    filled = sum(row.repeats * cell.repeats for row in sheet.rows for cell in row.cells)
    size_limits.check_bytes(filled * _BYTES_OF_CELL)
    return width


def _date(text: str) -> str:
    try:
        moment = datetime.datetime.fromisoformat(text) + datetime.timedelta(seconds=0.5)
    except (ValueError, OverflowError):
        return text
    return iso(moment.replace(microsecond=0))


def _days(duration: str) -> float:
    parts = _DURATION.fullmatch(duration)
    if parts is None:
        raise ValueError(duration)
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return (-1 if parts[1] else 1) * (days + (hours + (minutes + seconds / 60) / 60) / 24)
