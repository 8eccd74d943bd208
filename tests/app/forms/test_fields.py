from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.forms import Date, MeanAndDeviation, Number, NumberList, Range
from resurs_app.forms.field import Reading, read_fields
from resurs_app.language.catalog import set_language

NUMBER, RANGE = Number("x", "X", ""), Range("x", "X", "")
PERCENT = Number("x", "X", "", percent=True)
SHARES = Range("x", "X", "", percent=True)
SCATTER, LIST, DATE = MeanAndDeviation("x", "X", ""), NumberList("x", "X", ""), Date("x", "X", "")


def read(field, stored):
    reading = Reading(Path())
    return read_fields([field], {"x": stored}, reading)["x"], reading.problems


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    ("field", "typed", "stored"),
    [
        (NUMBER, "12.5", 12.5),
        (NUMBER, "12,5", 12.5),
        (NUMBER, "1e-5", 1e-5),
        (NUMBER, "1 250", 1250),
        (PERCENT, "99,9 %", 0.999),
        (SHARES, "20-50", [0.2, 0.5]),
        (RANGE, "12,4-12,6", [12.4, 12.6]),
        (RANGE, "[12.4; 12.6]", [12.4, 12.6]),
        (RANGE, "1..2", [1, 2]),
        (RANGE, "-5--3", [-5, -3]),
        (RANGE, "1e-5 - 2e-5", [1e-5, 2e-5]),
        (RANGE, "12.5 ± 0.1", [12.4, 12.6]),
        (SCATTER, "12,5 +- 0,2", {"mean": 12.5, "sd": 0.2}),
        (LIST, "0; 0,5 2", [0, 0.5, 2]),
        (DATE, "31.05.2018", "2018-05-31"),
    ],
)
def test_typed_text_is_stored_and_shown_again(language, field, typed, stored):
    set_language(language)
    assert field.stored(typed) == stored
    assert field.stored(field.text(stored)) == stored
    assert read(field, stored)[1] == []


@pytest.mark.parametrize("field", [NUMBER, PERCENT, RANGE, SCATTER, LIST, DATE])
@pytest.mark.parametrize("typed", ["abc", "NaN", "inf", "8,5.1", "1e999", "12-"])
def test_unreadable_text_is_kept_and_quoted(field, typed):
    assert field.stored(typed) == typed
    assert typed in read(field, typed)[1][0].text


def test_a_share_in_a_file_is_a_percentage_only_with_its_sign():
    assert read(PERCENT, "0,9")[0] == read(PERCENT, "90 %")[0] == read(PERCENT, 0.9)[0] == 0.9
    assert read(SHARES, "0.2 - 0.5")[0] == read(SHARES, "20 % - 50 %")[0] == (0.2, 0.5)


def test_true_is_not_a_number():
    assert read(NUMBER, True)[1]


@given(
    st.sampled_from([NUMBER, PERCENT, RANGE, SHARES, SCATTER, LIST, DATE]),
    st.text("0123456789.,;-+±e% []/", min_size=1, max_size=20) | st.text(min_size=1),
)
def test_any_text_gives_a_value_or_a_problem(field, typed):
    value, problems = read(field, field.stored(typed))
    assert (value is not None) != bool(problems) or not typed.strip()


@pytest.mark.parametrize(
    ("text", "stored"),
    [("$85,000", 85000), ("£1,250,000.50", 1250000.5), ("7 500 ₽", 7500), ("12,5€", 12.5)],
)
def test_money_may_be_typed_with_its_sign(text, stored):
    assert Number("price", "", "").stored(text) == stored
