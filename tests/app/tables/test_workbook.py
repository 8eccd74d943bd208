import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from resurs_app.messages import UserError
from resurs_app.register.cells.values import column_values
from resurs_app.register.columns import labels
from resurs_app.tables import size_limits
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.reader import read_file


@pytest.fixture
def book():
    return openpyxl.Workbook()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def saved(book, path, *rows, **options):
    for row in rows:
        book.active.append(row)
    book.save(path)
    return read_file(path, ReadingOptions(**options))


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert old in parts[sheet]
    parts[sheet] = parts[sheet].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


@pytest.mark.parametrize("from_1904", [False, True])
def test_cell_types(book, path, from_1904):
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    table = saved(
        book,
        path,
        ["Балка", "Дата", "Cl", "failed"],
        ["Б-1", datetime(2018, 5, 31), 1.125, True],
        [],
        ["Б-2", datetime(2019, 1, 2, 3, 4, 5), "<0,8", False],
    )
    assert table.rows() == [
        ["Б-1", "2018-05-31", 1.125, 1],
        ["Б-2", "2019-01-02T03:04:05", "<0,8", 0],
    ]
    assert table.lines == [2, 4]


def test_formats_are_read_as_the_user_sees_them(book, path):
    book.active.append(["tag", "W", "wall", "run"])
    book.active.append([7, 0.055, 8.4, timedelta(hours=30)])
    for cell, code in (("A2", "000"), ("B2", "0.0%"), ("C2", '0.0" days"')):
        book.active[cell].number_format = code
    table = saved(book, path)
    assert table.rows() == [["007", 5.5, 8.4, "30:00:00"]]
    assert table.notes[0].code == "unit_in_cells"


def test_a_formula_needs_its_saved_result(book, path):
    table = saved(book, path, ["a", "b"], [1, 2], [3, "=A3*2"])
    assert table.notes[0].code == "uncalculated_formulas"
    assert "“=A3*2”" in column_values(table, 1).faults[1].text
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("xl/worksheets/sheet1.xml")
    rewrite(path, xml[xml.index(b"</f>") :].partition(b"</c>")[0], b"</f><v>6</v>")
    assert read_file(path).cells[1] == [2, 6]


def test_a_merged_name_belongs_to_each_row_but_a_reading_does_not(book, path):
    for row in (["element", "pH", "W"], ["B1", 11, 5], [None, 12], ["B2", 13, 6]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("C2:C3")
    book.active.row_dimensions[4].hidden = True
    table = saved(book, path)
    assert (labels(table, 0), table.cells[2]) == (["B1", "B1", "B2"], [5, None, 6])
    assert [note.code for note in table.notes] == ["hidden_rows"]


def test_sheets(book, path):
    for name, value in (("Март", 1), ("2024", 2)):
        sheet = book.create_sheet(name)
        sheet.append(["v"])
        sheet.append([value])
    first = saved(book, path)
    assert (first.rows(), first.notes[0].code) == ([[1]], "other_sheets")
    for choice in ("2024", "3", 3):
        assert saved(book, path, sheet=choice).rows() == [[2]]
    with pytest.raises(UserError, match="“Март”, “2024”"):
        saved(book, path, sheet="Июнь")


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 200_000, "file_too_large"),
        (b"</sheetData>", b"", "bad_workbook"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "bad_workbook"),
        (b'r="A2"', b'r="XFD2"', "too_many_columns"),
    ],
    ids=["unpacked", "cut", "entities", "wide"],
)
def test_workbooks_that_are_refused(book, path, monkeypatch, old, new, code):
    monkeypatch.setattr(size_limits, "BYTES", 100_000)
    saved(book, path, ["v"], [1])
    rewrite(path, old, new)
    with pytest.raises(UserError) as caught:
        read_file(path)
    assert caught.value.message.code == code


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("_x0422_-1_x0020_a", "Т-1 a"),
        ("P_x005F_x0041_", "P_x0041_"),
        ("8_x000D__x000a_500", "8\n500"),
        ("P_xD83D__xDD27_ _xD83D_", "P🔧 \ufffd"),
    ],
)
@pytest.mark.parametrize(
    "cell",
    [
        None,
        't="inlineStr"><is><t>{}</t></is>',
        't="inlineStr"><is><r><t>{}</t></r></is>',
        't="str"><f>B1</f><v>{}</v>',
    ],
    ids=["as saved", "inline", "rich", "formula"],
)
def test_escapes_are_decoded(book, path, stored, text, cell):
    book.active.title = "Line_x0020_4"
    table = saved(book, path, ["wall", "tag"], [8.4, 1 if cell else stored], sheet="Line 4")
    if cell:
        rewrite(path, b't="n"><v>1</v>', cell.format(stored).encode())
        table = read_file(path)
    assert table.rows() == [[8.4, text]]
