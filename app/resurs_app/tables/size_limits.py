"""The largest tables that are read."""

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_engine.notices import FieldPath

MEGABYTES = 100
BYTES = MEGABYTES * 2**20
ROWS = 1_000_000
COLUMNS = 2_000
# No file within BYTES fills more; a few far-flung cells could otherwise span billions.
CELLS = BYTES // 2
# Titles, headers and footers do not count as rows of data.
SPARE_ROWS = 200


def check_bytes(size: int) -> None:
    if size > BYTES:
        text = say(
            "The file holds more than {limit} MB of data. Split it, or keep only the columns "
            "that you need.",
            limit=MEGABYTES,
        )
        raise UserError("file_too_large", text)


def check_shape(rows: int, columns: int, field: FieldPath = ()) -> None:
    if rows > ROWS:
        text = say("The table has more than {limit} rows. Split it into parts.", limit=ROWS)
        raise UserError("too_many_rows", text, field)
    if columns > COLUMNS:
        text = say(
            "The table has more than {limit} columns. Keep only those that you need, and clear any "
            "stray cell far to the right.",
            limit=COLUMNS,
        )
        raise UserError("too_many_columns", text, field)
    if rows * columns > CELLS:
        text = say("The table spans more than {limit} cells. Split it into parts.", limit=CELLS)
        raise UserError("too_many_cells", text, field)
