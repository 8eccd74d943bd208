"""Numbers, dates, periods and column names, one cell at a time."""

from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.mapping.guess.headings import matches
from resurs_app.messages import UserError
from resurs_app.register.columns import find_column, require_column
from resurs_app.tables.dates import iso, parse_date, parse_period
from resurs_app.tables.numbers import is_missing, parse_number, parse_plain
from resurs_app.tables.table import Table


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12.5", 12.5),
        (" 12,5 ", 12.5),
        ("1e-5", 1e-5),
        ("1,5E+3", 1500),
        ("1 250", 1250),
        ("1\xa0250\u202f000,5", 1250000.5),
        ("−0,435", -0.435),
        ("1,250", 1.25),
        (",5", 0.5),
    ],
)
def test_number_spellings(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "1e999", "1_0", "8,5.1", "12 5", "0 435", "1,2,3", "5 mm", "-", "٣", "1-2"],
)
def test_what_is_not_a_number(text):
    assert parse_number(text) is None


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_every_float_reads_back(value, mark):
    assert parse_number(repr(value).replace(".", mark)) == value


@given(st.lists(st.text("0123456789.,eE+-\n _", max_size=5), max_size=3))
def test_the_quick_parser_agrees_with_the_careful_one(texts):
    assert parse_plain(texts) in (None, [parse_number(text) for text in texts])


def test_missing_readings():
    assert all(map(is_missing, ["", " ", "NA", "n/a", "-", "—", "–", "--", "н/д", "Н/Д", "#N/A"]))
    assert not any(map(is_missing, ["0", "Na", "-1", "x", "<LOQ", "#DIV/0!"]))


@pytest.mark.parametrize(
    "text",
    [
        "2018-05-31",
        "2018/5/31",
        "31.05.2018",
        "31.05.2018 г.",
        "31/05/2018",
        "5/31/2018",
        "31 May 2018",
        "May 31st, 2018",
        "31-May-18",
        "«31» мая 2018 года",
        "31 травня 2018 р.",
        "2018-05-31T03:00:00+03:00",
        "5/31/2018 12:00 AM",
    ],
)
def test_date_spellings(text):
    assert parse_date(text) == datetime(2018, 5, 31)


@pytest.mark.parametrize(
    "text", ["03/04/20", "03/04/2020", "21.04.08", "31.02.2018", "2018", "1-2", "2018-05-31 25:00"]
)
def test_ambiguous_and_impossible_dates_are_refused(text):
    assert parse_date(text) is None


def test_a_dotted_date_with_a_full_year_is_day_first():
    assert parse_date("05.06.2018 14:30") == datetime(2018, 6, 5, 14, 30)


@given(st.datetimes(min_value=datetime(1000, 1, 1)))
def test_every_moment_reads_back(moment):
    assert parse_date(iso(moment)) == moment


@pytest.mark.parametrize(
    "text", ["2024 Q2", "Q2 2024", "2024-Q2", "II кв. 2024", "ІІ квартал 2024"]
)
def test_quarters(text):
    assert parse_period(text) == (datetime(2024, 4, 1), "quarter")


@pytest.mark.parametrize("text", ["2024-03", "03.2024", "март 2024", "Березень 2024", "Mar 2024"])
def test_months(text):
    assert parse_period(text) == (datetime(2024, 3, 1), "month")


def headed(*columns):
    return Table(columns, [[] for _ in columns], [])


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("pH", "рН"),
        ("pH", "PH, ед."),
        ("W", "W, %"),
        ("wall", " Wall (mm)"),
        ("thickness", "thickness_in"),
        ("wall, mm", "wall"),
        ("Cl", "Сl, % от массы цемента"),
        ("time", "Наработка, ч"),
        ("time", "Дата"),
        ("unit", "Об’єкт"),
        ("unit", "Элемент"),
        ("value", "Значення"),
        ("cost", "Затраты, тыс. руб."),
        ("failed", "Отказ"),
        ("count", "Кол-во"),
        ("celsius", "t, °C"),
        ("celsius", "Temperature, °F"),
        ("load", "Навантаження"),
    ],
)
def test_columns_are_found(name, column):
    assert matches(name, ["other", column]) == [1]


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("wall", "wall (nominal)"),
        ("wall", "wall, min"),
        ("wall (mm)", "wall (in)"),
        ("time", "t, °C"),
        ("time", "T"),
    ],
)
def test_a_mere_resemblance_is_no_match(name, column):
    assert matches(name, [column]) == []


def test_an_exact_name_wins_and_a_tie_is_an_error():
    assert find_column(headed("CO", "Co", "Co, ppm"), "Co") == 1
    with pytest.raises(UserError, match="“wall, mm”, “wall, in”"):
        find_column(headed("wall, mm", "wall, in"), "wall")


def test_a_missing_column_lists_those_there_are():
    with pytest.raises(UserError, match=r"“pH”.*“a”, “b”"):
        require_column(headed("a", "b"), "pH")
