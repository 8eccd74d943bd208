"""The sheets of an old Excel file."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import compress, pairwise

import xlrd

from resurs_app.messages import UserError
from resurs_app.tables.colours import is_alarming
from resurs_app.tables.number_formats import BUILT_IN, NumberFormat
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.rich_text import Font, Run, joined
from resurs_app.tables.sheet_builder import CellStyle, SheetBuilder
from resurs_app.tables.workbook import damaged

_SUPERSCRIPT = 1
_UNSTYLED = CellStyle()


class XlsBook:
    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            self._book = book = xlrd.open_workbook(
                file_contents=data,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                # Some programs' exports list a sector twice, and spreadsheets open them.
                ignore_workbook_corruption=True,
            )
            self._fonts = {
                number: Font(bool(font.struck_out), font.escapement == _SUPERSCRIPT)
                for number, font in enumerate(book.font_list)
            }
            codes = BUILT_IN | {k: f.format_str for k, f in book.format_map.items() if f.format_str}
            format_of = cache(NumberFormat)
            self._styles = {
                number: CellStyle(
                    format_of(codes.get(style.format_key, "")),
                    self._fonts.get(style.font_index, Font()),
                    _is_coloured(book, style),
                )
                for number, style in enumerate(book.xf_list)
            }
            self.sheets: Sequence[str] = tuple(book.sheet_names())
            # The public attribute is a sheet's, and would take loading them all.
            hidden = dict(zip(self.sheets, book._sheet_visibility, strict=False))
        self.visible: Sequence[str] = [name for name in self.sheets if not hidden.get(name)]

    def rows_of(self, name: str) -> RawRows:
        sheet = SheetBuilder(bool(self._book.datemode))
        with _refusing_damage():
            source = self._book.sheet_by_name(name)
            if self._book.on_demand:
                self._book.unload_sheet(name)
            for row in range(source.nrows):
                details = source.rowinfo_map.get(row)
                sheet.start_row(row + 1, bool(details and details.hidden))
                kinds = source.row_types(row)
                for column in compress(range(len(kinds)), kinds):
                    self._add_cell(sheet, source, row, column)
                sheet.end_row()
            for top, end, left, right_end in source.merged_cells:
                if right_end == left + 1:
                    sheet.merge_down(left, top + 1, end)
            for (row, column), note in source.cell_note_map.items():
                sheet.add_comment(row + 1, column, note.text)
            return sheet.finished()

    def _add_cell(
        self, sheet: SheetBuilder, source: xlrd.sheet.Sheet, row: int, column: int
    ) -> None:
        kind, value = source.cell_type(row, column), source.cell_value(row, column)
        style = self._styles.get(source.cell_xf_index(row, column), _UNSTYLED)
        sheet.note_colour(column, style)
        if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            sheet.add_number(column, float(value), style)
        elif kind == xlrd.XL_CELL_ERROR:
            text = xlrd.error_text_from_code.get(value, "#VALUE!")
            sheet.add_text(column, text, style.font.struck)
        elif changes := source.rich_text_runlist_map.get((row, column)):
            sheet.add_text(column, *joined(self._runs(value, style.font, changes)))
        else:
            sheet.add_text(column, str(value), style.font.struck)

    def _runs(self, text: str, first: Font, changes: Sequence[tuple[int, int]]) -> Iterator[Run]:
        # The places of the changes count UTF-16 units.
        units = text.encode("utf-16-le")
        fonts = [(0, first), *((2 * at, self._fonts.get(font, first)) for at, font in changes)]
        for (start, font), (end, _) in pairwise([*fonts, (len(units), first)]):
            yield units[start:end].decode("utf-16-le", "replace"), font


def _is_coloured(book: xlrd.Book, style: xlrd.formatting.XF) -> bool:
    used = [style.background.pattern_colour_index] if style.background.fill_pattern else []
    used += [font.colour_index for font in book.font_list[style.font_index :][:1]]
    return any(is_alarming(bytes(book.colour_map.get(index) or ()).hex()) for index in used)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (UserError, MemoryError):
        raise
    except Exception as error:  # xlrd meets damage with errors of every kind.
        raise damaged() from error
