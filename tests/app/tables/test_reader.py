import csv
import io
import os
import random
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from resurs_app.language.time_units import YEAR
from resurs_app.messages import UserError
from resurs_app.register.cells.values import Rules, column_values, sound_values
from resurs_app.register.columns import labels
from resurs_app.tables import size_limits
from resurs_app.tables.options import CODE_PAGES, ReadingOptions
from resurs_app.tables.reader import read_file, read_text, split_block
from tests.app.register.views import sound_times


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(data)
        return read_file(path, ReadingOptions(**options))

    return read


def codes(table):
    return [note.code for note in table.notes]


def refusal(read, *arguments, **options):
    with pytest.raises(UserError) as caught:
        read(*arguments, **options)
    return caught.value.message


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8-r", "cp866"],
)
def test_encodings_and_line_endings(read, encoding, ending):
    table = read("Балка;рН\nБ-1;0,435\n".replace("\n", ending).encode(encoding))
    assert (table.columns, table.rows(), table.lines) == (("Балка", "рН"), [["Б-1", 0.435]], [2])


RUSSIAN = ["Дата", "ДАТА", "рН", "мм", "Толщина", "износ", "Срок, лет", "t °C", "Глубина", "ИЗНОС"]
UKRAINIAN = ["Вік", "Товщина", "Міцність", "Об'єкт", "їдкість", "№ балки"]
WESTERN = ["t °C", "µm", "Größe", "épaisseur", "Año", "mm²", "coût €", "Länge", "Prüfung ±"]


@pytest.mark.parametrize(
    ("name", "page"),
    [(name, page) for name in RUSSIAN for page in CODE_PAGES if page != "cp1252"]
    + [(name, "cp1251") for name in UKRAINIAN]
    + [(name, "cp1252") for name in WESTERN],
)
def test_one_word_is_enough_to_tell_the_code_page(read, name, page):
    assert read(f"n;{name}\n1;2\n".encode(page)).columns == ("n", name)


def test_damaged_utf8_is_not_passed_off_as_a_code_page(read):
    message = refusal(read, "Толщина;Срок\n1;2\n".encode() + b"3;\xff\n")
    assert (message.code, "Row 3" in message.text) == ("bad_encoding", True)


PLAIN = [[1, 11.6], [2, 1250.5]]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,11.6\n2,1250.5",
        "a, b\n1, 11.6\n2, 1250.5",
        'a,b\n1,"11,6"\n2,"1250,5"',
        'a,b\n1,11.6\n2,"1,250.5"',
        "a;b;\n1;11,6;\n;;\n2;1 250,5;;\n",
        "a;b\n1;11.6\n2;1250,5",
        "a;b\n1;11,6\n2;1.250,5",
        "a\tb\n1\t11,6 mm\n2\t1\xa0250,5мм",
        "a b\n1   11,6\n  2 1250,5",
        "a  b\n1  11,6\n2  1 250,5",
        "sep=|\na|b\n1|11,6\n2|1250,5",
        "Report, 2024\nDate:;12.03.2024\n\na;b\n;mm\n1;11,6\n# checked\n2;1250,5",
        "Object;Bridge\nAge;12\n\na;b\n1;11,6\n2;1250,5\nMean;631\n\nSigned by the laboratory",
        "a;b\n1;11,6\na;b\n2;1250,5",
        "# a,b\n1,11.6\n2,1250.5",
    ],
)
def test_ways_to_save_one_table(text):
    table = read_text(text)
    assert (table.columns, table.rows()) == (("a", "b"), PLAIN)


def test_every_skipped_row_is_noted():
    table = read_text("Title\na;b\n;mm\nLOD;0,1\n1;2\n\n# why\n3;4\na;b\n5;6\nИтого;12")
    assert table.lines == [5, 8, 10]
    assert set(codes(table)) == {
        "title_rows",
        "units_row",
        "limits_row",
        "blank_rows",
        "comment_rows",
        "repeated_header",
        "footer_rows",
    }


@pytest.mark.parametrize(
    "rows",
    [
        ["B1;bad", "B2;12", "B3;11"],
        ["B1;12", "B2;11", "B3;bad"],
        ["A;", "B;12", "Beam 3 north;"],
        ["Beam;5", "Unit;6"],
        ["#1;5", "# 2;6", "#3;"],
    ],
)
def test_odd_rows_of_data_are_kept(rows):
    table = read_text("\n".join(["name;pH", *rows]))
    assert table.columns == ("name", "pH")
    assert labels(table, 0) == [row.split(";")[0] for row in rows]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("time,101,102\n0,1.5,2.5\n1,2,3", ("time", "101", "102")),
        ("Труба;2019;2020\nA;1;2\nB;3;4", ("Труба", "2019", "2020")),
        ("name;Readings;\n;pH;W\nB1;1;2\nB2;3;4", ("name", "pH", "W")),
        ("Na;K\n1;2\n3;4", ("Na", "K")),
        ("B1;5\nB2;6", ("column 1", "column 2")),
        ("8,5.1;3\n8,4;4", ("column 1", "column 2")),
        ("wall\n8,4\n8,6", ("wall",)),
        ("Толщина, мм\n8,4\n8,6", ("Толщина, мм",)),
        ("Wall thickness\n8.4\n8.6", ("Wall thickness",)),
        ('Cl,"Наработка, ч"\n6.123,3\n5.341,1636', ("Cl", "Наработка, ч")),
        ("Wall (mm),Балка\n18.1,Балка 1\n12.9,Балка 2", ("Wall (mm)", "Балка")),
        ("Место   Срок, ч\nБалка 1   915\nБалка 2   345", ("Место", "Срок, ч")),
        ("Протокол № 5 от 12.03.2024\nCl W\n1,5 2\n2,5 3", ("Cl", "W")),
        ("x,y\n8,4\n8,6", ("x", "y")),
        ("time cost\n500 400\n600 500", ("time", "cost")),
        ("date v\n2020-01-01 10:00 5\n2020-01-02 10:00 6", ("date", "v")),
        ("n,note\n1,crack; rust\n2,sound; dry", ("n", "note")),
    ],
)
def test_headers_and_separators(text, columns):
    table = read_text(text)
    assert (table.columns, len(table)) == (columns, 2)


def test_the_header_can_be_overruled():
    text = "1;2\n3;4\n5;6"
    assert read_text(text, ReadingOptions(header=2)).columns == ("3", "4")
    assert len(read_text("a;b\n1;2", ReadingOptions(header=0))) == 2
    assert refusal(read_text, text, ReadingOptions(header=9)).code == "bad_header"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("8,4\n8,6", "ambiguous_separator"),
        ("a,b\n1,5,2,5\n2,5,3,5", "ragged_row"),
        ("a b c\n1 2 3\n4 6\n7 8 9", "ragged_row"),
        ('a;b\n"1;2\n3;4', "open_quote"),
        (" \n;;\n", "empty_table"),
        ("<html><table>", "not_a_table"),
    ],
)
def test_texts_that_cannot_be_read_safely(text, code):
    assert refusal(read_text, text).code == code


@pytest.mark.parametrize("text", ['a,b\n1,"1,250"', "a\tb\n1.5\t1,250", "a;b\n1;1,250\n2;1,250.5"])
def test_a_comma_that_can_be_read_two_ways_is_asked_about(text):
    table = read_text(text)
    assert "--decimal" in table.notes[0].text
    assert len(sound_values(table, 0).low) == len(table)
    assert refusal(sound_values, table, 1).code == "ambiguous_decimal"
    for mark, value in (("comma", 1.25), ("point", 1250)):
        assert sound_values(read_text(text, ReadingOptions(decimal=mark)), 1).low[0] == value


@pytest.mark.parametrize("cell", ["<1,250", "-1,250", "1,250 mm", "$1,250", "less than 1,250"])
def test_a_sign_or_unit_does_not_hide_the_doubt(cell):
    faults = column_values(read_text(f"a\tb\n1\t{cell}"), 1, Rules(below="limit")).faults
    assert faults[0].code == "ambiguous_decimal"


@pytest.mark.parametrize("text", ["a;b\n1;1,250", "a\tb\n0,5\t1,250", "a;b\n0,5;1.250"])
def test_decimal_marks_that_the_file_settles(text):
    assert read_text(text).cells[1] == [1.25]


def test_points_that_may_group_thousands_are_pointed_out():
    assert codes(read_text("a;b\n0,5;1.250")) == ["points_as_decimal"]
    assert codes(read_text("a;b\n1;1.250\n2;1.250,5")) == ["ambiguous_decimal"]


def test_an_ambiguous_date_blocks_only_its_own_column():
    text = "d;v\n03/04/20;1\n05/04/20;2"
    table = read_text(text)
    assert "--date-order" in table.notes[0].text
    assert list(sound_values(table, 1).low) == [1, 2]
    assert refusal(sound_times, table, 0, YEAR).code == "ambiguous_date"
    assert read_text(text, ReadingOptions(date_order="mdy")).cells[0][0] == "2020-03-04"


def test_a_date_against_its_columns_order_is_refused():
    table = read_text("d;v\n25/04/2020;1\n04/26/2020;2\n27/04/2020;3")
    assert refusal(sound_times, table, 0, YEAR).field == ("data", 1, 0)


def test_day_numbers_under_a_date_heading_are_dates():
    assert read_text("Дата;v\n43251;1\n20180601;2").cells[0] == ["2018-05-31", "2018-06-01"]
    assert read_text("time;v\n43251;1").cells[0] == [43251]


@pytest.mark.parametrize("heading", ["element", "tag"])
@pytest.mark.parametrize("names", [["1.10", "1.1", "1.20"], ["007", "7", "1-2"], ["1.2.10", "1e3"]])
def test_names_stay_as_written(heading, names):
    table = read_text(f"{heading};v\n" + "".join(f"{name};1\n" for name in names))
    assert labels(table, 0) == names


def test_faults_give_the_line_in_the_file():
    table = read_text('Title\n\nname;v\n"two\nlines";1\nB;oops\nC;3')
    assert refusal(sound_values, table, 1).text.startswith("Row 6, column “v”: “oops”")


@pytest.mark.parametrize("intruder", [None, "", ";;", "# note", "name;t;v", '"B;1";7;8', "B;7"])
def test_a_long_file_reads_as_a_short_one_would(intruder):
    lines = ["Title", "name;t;v", *(f"B{row};{row};{row},5" for row in range(900)), "Итого;1;2"]
    expected = [(row + 3, [f"B{row}", row, row + 0.5]) for row in range(900)]
    if intruder is not None:
        lines[502] = intruder
        kept = {'"B;1";7;8': ["B;1", 7, 8], "B;7": ["B", 7, None]}.get(intruder)
        expected[500:501] = [(503, kept)] if kept else []
    table = read_text("\n".join(lines))
    assert list(zip(table.lines, table.rows(), strict=True)) == expected
    assert ("blank_rows" in codes(table)) == (intruder in ("", ";;"))


@settings(max_examples=150)
@given(
    rows=st.lists(
        st.tuples(
            st.from_regex(r"[БB]-[1-9]( [а-я]{2,5})?", fullmatch=True),
            st.dates(date(1950, 1, 1), date(2090, 1, 1)),
            st.floats(-1e9, 1e9) | st.integers(0, 99_999).map(lambda n: n / 1000),
        ),
        min_size=1,
        max_size=6,
    ),
    separator=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    dates=st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.sampled_from(["", "Протокол № 5, 2024\n", "# export\n\n"]),
)
def test_a_saved_table_reads_back_or_is_asked_about(rows, separator, mark, dates, quoting, title):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=quoting)
    writer.writerow(["Балка", "Дата", "W, %"])
    writer.writerows([n, day.strftime(dates), repr(w).replace(".", mark)] for n, day, w in rows)
    table = read_text(title + text.getvalue())
    if "ambiguous_decimal" in codes(table):
        assert (mark, separator == ";") == (",", False)
        table = read_text(title + text.getvalue(), ReadingOptions(decimal="comma"))
    assert table.rows() == [[name, day.isoformat(), w] for name, day, w in rows]


@given(st.text('01,.;\t "\n-/#<aя%:', max_size=40))
def test_any_text_gives_a_table_or_a_message(text):
    try:
        table = read_text(text)
    except UserError as error:
        outcome = [error.message.text]
    else:
        outcome = [
            len(column_values(table, i).low) == len(table) for i in range(len(table.columns))
        ]
    assert all(outcome)


def test_a_pasted_block_is_not_interpreted():
    assert split_block('1,250\t\t"a\n""b"""\r\n\r\n# x\t\r\n') == [
        ["1,250", "", 'a\n"b"'],
        [""],
        ["# x", ""],
    ]
    assert split_block('"\t1') == [['"', "1"]]
    assert split_block("") == []


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (random.Random(1).randbytes(5000), "not_a_table"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "bad_workbook"),
        (b"PK\x03\x04 truncated", "bad_workbook"),
        (b"1;" * 2001, "too_many_columns"),
    ],
    ids=["binary", "xls", "zip", "wide"],
)
def test_files_that_are_refused(read, data, code):
    message = refusal(read, data)
    assert (message.code, message.text.startswith("table.csv: ")) == (code, True)


def test_the_limits_are_inclusive(read, monkeypatch):
    monkeypatch.setattr(size_limits, "ROWS", 1000)
    monkeypatch.setattr(size_limits, "BYTES", 10_000)
    assert len(read(b"a;b\n" + b"1;2\n" * 1000)) == 1000
    assert len(read(b"1;" * 2000).columns) == 2000
    assert refusal(read, b"a;b\n" + b"1;2\n" * 1001).code == "too_many_rows"
    assert refusal(read, b"1" * 10_001).code == "file_too_large"


def test_paths_that_are_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv", tmp_path / "a\0b"):
        assert refusal(read_file, path).code == "cannot_read"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert refusal(read_file, tmp_path / "pipe").code == "not_a_file"
