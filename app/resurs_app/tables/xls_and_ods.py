"""The sheets of an old Excel file or an OpenDocument spreadsheet."""

import datetime
import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from resurs_app.messages import UserError
from resurs_app.tables import size_limits
from resurs_app.tables.dates import iso
from resurs_app.tables.numbers import spell
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.workbook import damaged


class CalamineBook:
    """It gives values without their formats, so 5.5 % comes as 0.055 and an error as a blank."""

    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            if zipfile.is_zipfile(stream := io.BytesIO(data)):
                members = zipfile.ZipFile(stream).infolist()
                size_limits.check_bytes(sum(member.file_size for member in members))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            listed = self._book.sheets_metadata
        self.sheets: Sequence[str] = tuple(sheet.name for sheet in listed)
        self.visible: Sequence[str] = [
            s.name for s in listed if s.visible == SheetVisibleEnum.Visible
        ]

    def rows_of(self, name: str) -> RawRows:
        raw = RawRows()
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end:
                size_limits.check_shape(sheet.end[0] - size_limits.SPARE_ROWS, sheet.end[1] + 1)
                rows = sheet.to_python(skip_empty_area=False)
                raw.extend((line, list(map(_text, row))) for line, row in enumerate(rows, 1))
        return raw


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return spell(cell)
    return iso(cell) if isinstance(cell, datetime.datetime) else str(cell)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (UserError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of the Rust library is not an Exception.
        raise damaged() from error
