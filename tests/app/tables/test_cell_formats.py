"""What a workbook says outside its cells' values, in each of the three kinds of file."""

import io
import tracemalloc
import zipfile
from dataclasses import dataclass

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from resurs_app.messages import UserError
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.stored.loading import load_table
from resurs_app.tables.number_formats import NumberFormat
from resurs_app.tables.reader import _opened

ODS_STYLES = """
<s:style s:family="table-cell" s:name="old"><s:text-properties s:text-line-through-style="solid"/>
</s:style><s:style s:family="table-cell" s:name="struck" s:parent-style-name="old"/>
<s:style s:family="table-cell" s:name="plain"/>
<s:style s:family="text" s:name="struck"><s:text-properties s:text-line-through-style="solid"/>
</s:style><s:style s:family="text" s:name="up"><s:text-properties s:text-position="33% 58%"/>
</s:style><s:style s:family="text" s:name="down"><s:text-properties s:text-position="-33% 58%"/>
</s:style><s:style s:family="table" s:name="hidden"><s:table-properties t:display="false"/>
</s:style>
"""
ODS_FORMATS = {
    "000": '<n:number-style s:name="{}"><n:number n:min-integer-digits="3"/></n:number-style>',
    "0.0%": '<n:percentage-style s:name="{}"><n:number/><n:text>%</n:text></n:percentage-style>',
    '0.0" in"': '<n:number-style s:name="{}"><n:number/><n:text> in</n:text></n:number-style>',
    '[<3]"<"0;0': '<n:number-style s:name="low"><n:text>&lt;</n:text><n:number/></n:number-style>'
    '<n:number-style s:name="{}"><n:number/>'
    '<s:map s:condition="value()&lt;3" s:apply-style-name="low"/></n:number-style>',
    '0," km"': '<n:number-style s:name="{}"><n:number n:display-factor="1000"/>'
    "<n:text> km</n:text></n:number-style>",
    "dd.mm.yyyy": '<n:date-style s:name="{}"><n:day/></n:date-style>',
    **{
        f"[${sign}]0": '<n:currency-style s:name="{}">'
        f"<n:currency-symbol>{sign}</n:currency-symbol><n:number/></n:currency-style>"
        for sign in "$€"
    },
}


@dataclass
class Cell:
    """A list as `value` holds runs: a text with "", "struck", "up" or "down"."""

    value: object
    code: str = "General"
    struck: bool = False
    merged: int = 1
    hidden: bool = False


def placed(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, cell if isinstance(cell, Cell) else Cell(cell)


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def xlsx(rows):
    fonts = {
        "": InlineFont(),
        "struck": InlineFont(strike=True),
        "up": InlineFont(vertAlign="superscript"),
        "down": InlineFont(vertAlign="subscript"),
    }
    book = openpyxl.Workbook()
    for row, column, cell in placed(rows):
        value = cell.value
        if isinstance(value, list):
            value = CellRichText(*(TextBlock(fonts[font], text) for text, font in value))
        own = book.active.cell(row + 1, column + 1, value)
        own.number_format, own.font = cell.code, Font(strike=cell.struck)
        book.active.row_dimensions[row + 1].hidden |= cell.hidden
        if cell.merged > 1:
            book.active.merge_cells(f"{own.coordinate}:{own.column_letter}{row + cell.merged}")
    return saved(book)


def xls(rows):
    fonts = {
        "": "",
        "struck": "struck_out on",
        "up": "escapement superscript",
        "down": "escapement subscript",
    }
    sheet = (book := xlwt.Workbook()).add_sheet("S")
    for row, column, cell in placed(rows):
        style = xlwt.easyxf("font: struck_out on" * cell.struck, cell.code)
        if isinstance(cell.value, list):
            runs = [(text, xlwt.easyfont(fonts[font])) for text, font in cell.value]
            sheet.write_rich_text(row, column, runs, style)
        elif cell.value == "#DIV/0!":
            sheet.row(row).set_cell_error(column, cell.value)
        elif cell.merged > 1:
            sheet.write_merge(row, row + cell.merged - 1, column, column, cell.value, style)
        else:
            sheet.write(row, column, cell.value, style)
        sheet.row(row).hidden |= cell.hidden
    return saved(book)


def ods_of(tables, styles="", prologue=""):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("styles.xml", f"<a>{ODS_STYLES}</a>")
        archive.writestr("content.xml", f"{prologue}<a>{styles}{tables}</a>")
    return data.getvalue()


def ods_row(cells, attributes=""):
    return f"<t:table-row {attributes}>{cells}</t:table-row>"


def ods_number(value, attributes="", inside=""):
    number = f'o:value-type="float" o:value="{value}"'
    return f"<t:table-cell {number} {attributes}>{inside}</t:table-cell>"


def ods(rows):
    styles, cells, hidden = "", [["<t:table-cell/>"] * len(row) for row in rows], set()
    for row, column, cell in placed(rows):
        name, value = f"c{row}-{column}", cell.value
        styles += ODS_FORMATS.get(cell.code, "").format(name) + (
            f'<s:style s:family="table-cell" s:name="{name}" s:data-style-name="{name}" '
            f's:parent-style-name="{"struck" if cell.struck else "plain"}"/>'
        )
        own = f't:style-name="{name}" t:number-rows-spanned="{cell.merged}"'
        if isinstance(value, list):
            value = "".join(f'<x:span x:style-name="{f}">{text}</x:span>' for text, f in value)
        if value == "#DIV/0!":
            cells[row][column] = ods_number(0, 't:formula="of:=1/0"', f"<x:p>{value}</x:p>")
        elif isinstance(value, str):
            cells[row][column] = f"<t:table-cell {own}><x:p>{value}</x:p></t:table-cell>"
        else:
            cells[row][column] = ods_number(value, own)
        hidden |= {row} if cell.hidden else set()
    body = "".join(
        ods_row("".join(own), 't:visibility="collapse"' * (row in hidden))
        for row, own in enumerate(cells)
    )
    return ods_of(f"<t:table>{body}</t:table>", styles)


def first_sheet(data):
    book = _opened(data)
    return book.rows_of(book.sheets[0])


@pytest.fixture(params=[xlsx, xls, ods])
def read(request):
    return lambda *rows: first_sheet(request.param(rows))


def test_struck_cells_are_flagged_and_struck_parts_dropped(read):
    raw = read(
        ["A", Cell(7.1, struck=True), Cell("old", struck=True)],
        [],
        [[("7.1", "struck"), (" 6.2", "")], [("7", "struck"), (".1", "struck")]],
    )
    assert raw.rows == [["A", "7.1", "old"], ["6.2", "7.1"]]
    assert raw.struck == {(1, 1), (1, 2), (3, 1)}


def test_a_superscript_never_joins_the_number(read):
    marks = [("3", "up"), ("a)", "up"), ("1,2", "up"), ("б", "up"), ("3", "down")]
    raw = read([[("6.2", ""), mark] for mark in marks])
    assert raw.rows == [["6.2³", "6.2ᵃ⁾", "6.2*", "6.2*", "6.23"]]


def test_number_formats_and_errors(read):
    cells = {
        "007": Cell(7, "000"),
        "5.5%": Cell(0.055, "0.0%"),
        "0.05 in": Cell(0.05, '0.0" in"'),
        "<2": Cell(2, '[<3]"<"0;0'),
        "4": Cell(4, '[<3]"<"0;0'),
        "12000": Cell(12000, '0," km"'),
        "2018-05-31": Cell(43251, "dd.mm.yyyy"),
        "#DIV/0!": "#DIV/0!",
    }
    assert read(list(cells.values())).rows == [list(cells)]


def test_a_currency_is_named_only_beside_another(read):
    raw = read([Cell(900, "[$$]0"), Cell(900, "[$$]0")], [Cell(5, "[$$]0"), Cell(5, "[$€]0")])
    assert raw.rows == [["900", "900 $"], ["5", "5 €"]]


def test_merged_and_hidden_rows(read):
    raw = read(
        [Cell("B1", struck=True, merged=2), 1, Cell(0.5, '0.0" in"', merged=2)],
        [None, Cell(2, hidden=True)],
    )
    assert raw.rows == [["B1", "1", "0.5 in"], ["B1", "2"]]
    assert (raw.struck, [note.code for note in raw.notes]) == ({(1, 0), (2, 0)}, ["hidden_rows"])


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [
        (r"0.0 \m\m", 8.45, "8.45 mm"),
        ('0" мм"', -8, "-8 мм"),
        ('General" spans"', 3, "3 spans"),
        (r"0.000\"", 0.5, '0.5 "'),
        ('0.0"%"', 5.5, "5.5 %"),
        ('0" g/m2"', 5, "5 g/m2"),
        ('0.0" mm";[Red](0.0" mm");"-"', -1, "-1 mm"),
        ('0.0" mm";[Red](0.0" mm");"-"', 0, "0 mm"),
        ('0.0;-0.0;"n.d."', 0, "n.d."),
        ('[<0.05]"<0.05";0.00', 0.03, "<0.05"),
        ('"≥ "0', 3, "≥3"),
        ('"P-"000', 7, "P-007"),
        ('0.0,," млн км"', 2e6, "2000000 км"),
        ('#,##0,"k"', 12500, "12500"),
        ('#,##0" тыс. руб."', 12, "12 тыс. руб."),
        (r"#,##0.00\ [$₽-419];\-#,##0.00\ [$₽-419]", -5, "-5"),
        ('_-* #,##0.00"р."_-;-* #,##0.00"р."_-;_-* "-"??"р."_-;_-@_-', 0, "0"),
        ('"$"#,##0_);("$"#,##0)', -5, "-5"),
        ("0.00E+00", 1500, "1500"),
        ("# ?/?", 0.5, "0.5"),
        ("[$-F800]dddd, mmmm dd, yyyy", 43251, "2018-05-31"),
        ("[h]:mm:ss.00", 1.25, "30:00:00"),
        ("yyyy-mm-dd;@", 43251, "2018-05-31"),
        ("0.0%;@", -0.05, "-5%"),
        (";;;", 4, "4"),
    ],
)
def test_format_codes(code, number, text):
    assert NumberFormat(code).section(float(number)).text(float(number), False) == text


@pytest.mark.parametrize(
    ("results", "stale", "expected"),
    [("00", "1", ["=1-1", "=2-1"]), ("01", "1", ["0", "1"]), ("00", "0", ["0", "0"])],
)
def test_zeros_that_a_library_stored_for_all_formulas(results, stale, expected):
    cells = "".join(f"<c><f>{n}-1</f><v>{v}</v></c>" for n, v in enumerate(results, 1))
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx([]))) as old, zipfile.ZipFile(data, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode().replace('OnLoad="1"', f'OnLoad="{stale}"')
            new.writestr(name, f"<a><row>{cells}</row></a>" if "sheet1" in name else part)
    assert first_sheet(data.getvalue()).rows == [expected]


def test_ods_values_of_every_type():
    cells = {
        "=SUM(A1:B2)*0.7": 't:formula="of:=SUM([.A1:.B2])*0.7">',
        "": 't:formula="of:=T(1)"><x:p/>',
        "2019-01-02T03:04:05": 'o:value-type="date" o:date-value="2019-01-02T03:04:04.99">',
        "30:00:00": 'o:value-type="time" o:time-value="PT30H00M00S">',
        "1": 'o:value-type="boolean" o:boolean-value="true">',
        "5.5%": 'o:value-type="percentage" o:value="0.055">',
        "Err:502": 'o:string-value="" c:value-type="error"><x:p>Err:502</x:p>',
        "a b\nc": "><o:annotation><x:p>9</x:p></o:annotation><x:p>a<x:s/>b</x:p> <x:p>c</x:p>",
    }
    row = ods_row("".join(f"<t:table-cell {cell}</t:table-cell>" for cell in cells.values()))
    raw = first_sheet(ods_of(f"<t:table>{row}</t:table>"))
    assert (raw.rows, raw.notes[0].code) == ([list(cells)], "uncalculated_formulas")


def test_ods_rows_and_columns_lend_their_styles():
    struck, twice = 't:default-cell-style-name="struck"', 't:number-columns-repeated="2"'
    rows = ods_row(ods_number(1, twice), 't:number-rows-repeated="2"')
    rows += ods_row(ods_number(2) + ods_number(3, 't:style-name="plain"'), struck)
    raw = first_sheet(
        ods_of(f"<t:table><t:table-column/><t:table-column {struck}/>{rows}</t:table>")
    )
    assert raw.rows == [["1", "1"], ["1", "1"], ["2", "3"]]
    assert raw.struck == {(1, 1), (2, 1), (3, 0)}


def test_hidden_sheets():
    old = xlwt.Workbook()
    old.add_sheet("A").visibility = 1
    old.add_sheet("B")
    tables = '<t:table t:name="A" t:style-name="hidden"/><t:table t:name="B"/>'
    for book in map(_opened, (saved(old), ods_of(tables))):
        assert (book.sheets, book.visible) == (("A", "B"), ["B"])


def test_a_far_off_cell_takes_little_memory():
    gap = '<t:table-cell t:number-columns-repeated="255"/>'
    rows = ods_row(gap, 't:number-rows-repeated="65535"') + ods_row(gap + ods_number(1))
    old = xlwt.Workbook()
    old.add_sheet("S").write(65535, 255, 1)
    for data in (ods_of(f"<t:table>{rows}</t:table>"), saved(old)):
        tracemalloc.start()
        raw = first_sheet(data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (raw.lines, raw.rows[0][255], peak < 40e6) == ([65536], "1", True)


@pytest.mark.parametrize(
    ("rows", "columns", "prologue", "code"),
    [
        (10**12, 1, "", "too_many_rows"),
        (1, 10**12, "", "too_many_columns"),
        (10**6, 50, "", "file_too_large"),
        ("many", 1, "", "bad_workbook"),
        (1, 1, '<!DOCTYPE a [<!ENTITY a "b">]>', "bad_workbook"),
    ],
)
def test_ods_files_that_are_refused(rows, columns, prologue, code):
    cell = ods_number(1, f't:number-columns-repeated="{columns}"')
    row = ods_row(cell, f't:number-rows-repeated="{rows}"')
    with pytest.raises(UserError) as caught:
        first_sheet(ods_of(f"<t:table>{row}</t:table>", prologue=prologue))
    assert caught.value.message.code == code


@pytest.mark.parametrize("make", [xls, ods])
def test_an_old_answer_about_shares_scales_only_once(make, tmp_path):
    name = f"book.{make.__name__}"
    (tmp_path / name).write_bytes(make([["tag", "Cl"], ["A", Cell(0.004, "0.0%")], ["B", 0.006]]))
    embedded = {"columns": ["tag", "Cl"], "rows": [["A", 0.004], ["B", 0.006]]}
    for entry in ({"path": name}, {**embedded, "source": {"name": name}}):
        table = load_table({**entry, "meanings": {"Cl": "shares"}}, tmp_path, "data")
        assert column_values(table, 1, Rules("%")).high == pytest.approx([0.4, 0.6])
