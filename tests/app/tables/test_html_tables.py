import pytest

from resurs_app.messages import UserError
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.register.columns import labels
from resurs_app.tables import html_tables, size_limits
from resurs_app.tables.html_tables import HtmlBook
from resurs_app.tables.reader import read_text

TABLE = "<table><tr><th>point</th><th>wall</th></tr><tr><td>P1</td><td>{}</td></tr></table>"


def raw_rows(page):
    return HtmlBook(page).rows_of("1")


@pytest.mark.parametrize(
    "start",
    [
        "<!-- saved by the gauge, <table><td>9 -->",
        "<h1>Walls, 2024</h1>",
        "<P>Walls",
        "<b>Walls</b><br>",
        "Walls of line 4\n",
        "\ufeff" + " \n\t" * 100,
        "<script>document.write('<table><td>9')</script>",
    ],
    ids=["comment", "heading", "paragraph", "bold", "words", "spaces", "script"],
)
def test_a_page_may_start_with_anything(start):
    assert read_text(start + TABLE.format(8.4)).rows() == [["P1", 8.4]]


@pytest.mark.parametrize("text", ["<point>;<wall>\nP1;8,4", "point;wall\nP1;8,4\n# not a <td>"])
def test_angle_brackets_do_not_make_a_page(text):
    assert read_text(text).rows() == [["P1", 8.4]]


@pytest.mark.parametrize(
    ("inside", "text"),
    [
        ("8<br>500", "8\n500"),
        ("8<BR/>500<br>", "8\n500"),
        ("<p>8</p>500", "8\n500"),
        ("<ul><li>8<li>500</ul>", "8\n500"),
        ("<pre>8\n500</pre>", "8\n500"),
        ("8<table><td>1</table>500", "8\n1\n500"),
        (" 8\n  500 ", "8 500"),
        ("8&nbsp;<b>5</b>00", "8 500"),
        ("6.2<sup>3</sup>", "6.2³"),
        ("<s>6.2</s>7.1", "7.1"),
        ('<span style="text-decoration: line-through"><span>6</span>.2</span> 7.1', "7.1"),
        ('<span style="display: none">008</span>8.4', "8.4"),
        ("8<!-- 1 --><style>td {}</style>.4", "8.4"),
        ('<a title="a > b">8.4</a>', "8.4"),
        ("&lt;0,8", "<0,8"),
        ("<0,8", "<0,8"),
        ("<LOQ", "<LOQ"),
    ],
)
def test_a_cell_is_read_as_it_is_shown(inside, text):
    assert raw_rows(TABLE.format(inside)).rows[1] == ["P1", text]


@pytest.mark.parametrize(
    "text",
    [
        TABLE.format("8<br>500"),
        TABLE.format("<p>8</p><p>500 mm</p>"),
        'point;wall\nP1;"8 \n500"\nP2;7',
        'point;wall\nP1;"8\r\n500*"\nP2;7',
    ],
)
def test_two_lines_are_two_readings_in_any_file(text):
    table = read_text(text)
    assert [column_values(table, 1, Rules(sign=sign)).low[0] for sign in (-1, 1)] == [8, 500]
    assert column_values(table, 1).faults[0].code == "bad_cell"


def test_a_name_or_a_unit_on_the_next_line_runs_on():
    table = read_text("<table><tr><th>point<th>wall<tr><td>Line 1<br>200<td>8 500<br>mm")
    assert (labels(table, 0), column_values(table, 1).low[0]) == (["Line 1 200"], 8500)


def test_plain_rows_and_others_mix():
    plain = '<TR class=a>\n <td class="x" align=right> 8\n 500 </td>\n <TD></TD><th>b</th>\n</TR>'
    page = f'<table>{plain}<tr><td rowspan=2>A</td><td title="a>b">1</td></tr>{plain}</table>'
    assert raw_rows(page).rows == [["8 500", "", "b"], ["A", "1"], ["A", "8 500", "", "b"]]


def test_a_cell_struck_out_whole_is_marked():
    assert raw_rows(TABLE.format("<del>8.4</del>")).struck == {(2, 1)}


def test_merged_cells_keep_the_others_in_their_columns():
    page = "<table><tr><td rowspan=2>A<td ROWSPAN='2' colspan=\"2\">8 mm<td>1<tr><td>2<tr><td>B"
    assert raw_rows(page).rows == [["A", "8 mm", "", "1"], ["A", "", "", "2"], ["B"]]


def test_too_many_rows_are_refused_before_a_cell_is_read(monkeypatch):
    monkeypatch.setattr(size_limits, "ROWS", 10)
    monkeypatch.delattr(html_tables, "_Table")
    with pytest.raises(UserError, match="more than 10 rows"):
        read_text("<table>" + "<tr><td>1" * 300)


@pytest.mark.parametrize(
    ("page", "code"),
    [
        ("<table>" + "<td>1</td>" * 2001, "too_many_columns"),
        ("<table><td colspan=99999999>1", "too_many_columns"),
        ("<table><td>&#" + "9" * 5000, "bad_workbook"),
        ("<!-- empty --><h1>Walls</h1>", "not_a_table"),
    ],
    ids=["cells", "span", "character", "no table"],
)
def test_pages_that_are_refused(page, code):
    with pytest.raises(UserError) as caught:
        read_text(page)
    assert caught.value.message.code == code
