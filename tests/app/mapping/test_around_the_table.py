"""What a file shows beside its cells, and places that hide behind one name."""

import zipfile

import pytest

from tests.app.intake import answered, computed, taken
from tests.app.mapping.sheets import spent


def as_html(sheet):
    rows = ("<tr><td>" + row.replace(";", "<td>") for row in sheet.split("|"))
    return f"<table>{''.join(rows)}</table>"


def actions(intake):
    return {name: own.action for name, own in computed(intake).verdicts().items()}


SLOW, FAST = "A;2016;7.2;6|A;2021;7.1;6|A;2026;7.0;6", "A;2016;12;6|A;2021;9.6;6|A;2026;7.1;6"
LONG, OTHER = "Point;Year;Wall, mm;T-min, mm", "B;2016;10;6|B;2021;9.8;6|B;2026;9.6;6"


def test_a_fast_place_does_not_hide_behind_a_thin_one_of_the_same_name():
    found = taken(f"{LONG}|{SLOW}|{OTHER}|{FAST}")
    assert actions(found) == {"A": "measure", "B": "none"}


def test_repeated_readings_that_wear_alike_raise_no_doubt():
    found = taken(f"{LONG}|{OTHER}|{OTHER.replace(';6', '1;6').replace(';101', ';10.1')}|{SLOW}")
    assert set(actions(found).values()) == {"none"}


@pytest.mark.parametrize("form", ["<h2>{}</h2>", "<p><b>{}</b></p>", "{}<br>"])
def test_a_pages_headings_tell_its_tables_apart(tmp_path, form):
    tables = {"Line 1": SLOW, "Line 2": FAST}
    page = (form.format(k) + as_html(f"{LONG}|{rows}|{OTHER}") for k, rows in tables.items())
    (path := tmp_path / "log.html").write_text("<html><title>Leak 1</title>" + "".join(page))
    assert computed(taken(path)).verdicts()["Line 2 / A"].remaining < 2.3


@pytest.mark.parametrize("words", ["B is leaking, clamp fitted", "B sweats under its lagging"])
@pytest.mark.parametrize(
    "page",
    [
        "{table}<p>{words}</p>",
        "{table}<h2>Findings</h2><ul><li>{words}</ul>",
        "<p>{words}</p>{table}",
        "<table><caption>{words}</caption>{rows}",
    ],
)
def test_a_finding_around_a_pages_table_is_asked_about(tmp_path, page, words):
    table = as_html(f"{LONG}|{SLOW}|{OTHER}")
    (path := tmp_path / "log.html").write_text(
        page.format(table=table, words=words, rows=table[7:])
    )
    assert words in taken(path).questions[0].text


def test_a_line_above_the_table_that_names_an_element_is_asked_about():
    assert taken(f"B sweats under its lagging|{LONG}|{SLOW}|{OTHER}").questions
    assert not taken(f"Survey of the steam line|{LONG}|{SLOW}|{OTHER}").questions


def test_a_sheet_that_goes_on_without_a_header_takes_that_of_the_first(book):
    found = taken(book(Sheet1=f"{LONG}|{SLOW}", Sheet2=OTHER.replace("9.6", "5.9")))
    assert spent(answered(found, "use")) == {"B"}


@pytest.mark.parametrize(
    "cell", ["<td><table><tr><td>9.6<td>5.1</table>", '<td class=xl24 x:num="5.96">6.0</td>']
)
def test_a_page_cell_is_read_for_all_that_it_holds(tmp_path, cell):
    page = as_html(f"{LONG}|{SLOW}|{OTHER}").replace("<td>9.6<td>6", f"{cell}<td>5.98")
    (path := tmp_path / "log.html").write_text(page)
    assert spent(taken(path)) == {"B"}


@pytest.mark.parametrize("cell", ['<td title="{}">9.6</td>', "<td><abbr TITLE='{}'>9.6</abbr>"])
def test_a_tooltip_is_a_comment(tmp_path, cell):
    page = as_html(f"{LONG}|{SLOW}|{OTHER}").replace("<td>9.6", cell.format("pit 3.1 mm found"))
    (path := tmp_path / "log.html").write_text(page)
    assert "pit 3.1 mm found" in taken(path).questions[0].text


FINDING = "B cracked, 4.1 mm remaining"


@pytest.mark.parametrize("number", [1, 2])
def test_a_text_box_in_xlsx_is_a_note(book, number):
    path = book(Log=f"{LONG}|{SLOW}|{OTHER}", Sketch="")
    link = '<Relationship Id="d" Type="x/drawing" Target="../drawings/d.xml"/>'
    runs = "".join(f"<r><t>{piece}</t></r>" for piece in (FINDING[:5], FINDING[5:]))
    box = f"<wsDr><col>7</col><sp><txBody><p>{runs}</p></txBody></sp><row>3</row></wsDr>"
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(f"xl/worksheets/_rels/sheet{number}.xml.rels", f"<R>{link}</R>")
        archive.writestr("xl/drawings/d.xml", box)
    assert f"“{FINDING}”" in taken(path).questions[0].text


@pytest.mark.parametrize("in_cell", [False, True])
def test_a_text_box_in_ods_is_a_note(tmp_path, in_cell):
    box = f"<frame><text-box><p><span>{FINDING}</span></p></text-box><title>Box 1</title></frame>"
    rows = "".join(
        "<table-row>"
        + "".join(f"<table-cell><p>{cell}</p></table-cell>" for cell in row.split(";"))
        + "</table-row>"
        for row in f"{LONG}|{SLOW}|{OTHER}".split("|")
    )
    inside = (
        rows.replace("9.6</p>", f"9.6</p>{box}") if in_cell else f"<shapes>{box}</shapes>{rows}"
    )
    with zipfile.ZipFile(path := tmp_path / "log.ods", "w") as archive:
        archive.writestr("content.xml", f'<document><table name="Log">{inside}</table></document>')
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
    assert f"“{FINDING}”" in taken(path).questions[0].text


@pytest.mark.parametrize(
    "row",
    [
        '<tr><td>B<td>2026<td bgcolor="#ff0000">9.6',
        "<tr style='background: rgb(255, 199, 206)'><td>B<td>2026<td>9.6",
        "<style>tr.bad td {background: #f00}</style><tr class=bad><td>B<td>2026<td>9.6",
        "<style>.xl65 {color: red}</style><tr><td>B<td>2026<td class='n xl65'>9.6</td>",
        "<tr><td>B<td>2026<td><font color=red>9.6</font>",
        '<tr><td>B<td>2026<td style="color:#F00">9.6',
    ],
)
def test_a_red_cell_of_a_page_is_asked_about(tmp_path, row):
    page = as_html(f"{LONG}|{SLOW}|{OTHER}").replace("<tr><td>B<td>2026<td>9.6", row)
    (path := tmp_path / "log.html").write_text(page)
    assert "marked in colour" in taken(path).questions[0].text


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("{words}|{table}", "Steam line - rejected, to be replaced"),
        ("{table}||{words}", "¹ в язве остаточная толщина 3,1 мм"),
    ],
)
def test_a_verdict_in_a_title_and_a_footnote_with_a_number_are_notes(sheet, words):
    found = taken(sheet.format(words=words, table=f"{LONG}|{SLOW}|{OTHER}"))
    assert [(own.code, words in own.text) for own in found.questions] == [("note_in_doubt", True)]


@pytest.mark.parametrize(
    "words", ["A: сквозной свищ, течь", "Rejected elements", "A sweats under its lagging"]
)
def test_words_across_the_middle_of_a_table_are_a_note(words):
    (asked,) = taken(f"{LONG}|{SLOW}|{words}|{OTHER}").questions
    assert (asked.code, words in asked.text) == ("note_in_doubt", True)


def test_a_group_whose_heading_raises_an_alarm_is_asked_about():
    found = taken(f"{LONG}|Sound elements|{OTHER}|Rejected elements|{OTHER}")
    assert "Rejected elements" in found.questions[0].text


def test_one_elements_reading_under_the_table_is_not_that_of_all():
    words = "B re-measured after cleaning: 5.2 mm"
    (asked,) = taken(f"{LONG}|{SLOW}|{OTHER}||{words}").questions
    assert (asked.code, words in asked.text) == ("note_in_doubt", True)


def test_a_crack_that_was_not_read_stays_an_element():
    rows = "Crack 1;9;2;2.2|Crack 2|Crack 3;9;3;3.1"
    assert "Crack 2" in actions(taken(f"Point;Max allowed, mm;2021;2025|{rows}"))
