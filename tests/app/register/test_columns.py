from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from resurs_app.language.time_units import TIME_UNITS, YEAR
from resurs_app.messages import UserError
from resurs_app.register.cells.values import Rules, column_values, sound_values
from resurs_app.register.columns import labels
from resurs_app.register.timing.from_cells import read_times
from resurs_app.stored.loading import load_table
from tests.app.register.views import sound_times

DAY, MONTH, QUARTER = (TIME_UNITS[key] for key in ("day", "month", "quarter"))


def column(*cells, name="x"):
    return load_table({"columns": [name], "rows": [[cell] for cell in cells]}, Path(), "fleet")


def refusal(view, *arguments):
    with pytest.raises(UserError) as caught:
        view(*arguments)
    return caught.value.message


def test_readings_go_on_past_a_bad_cell():
    found = column_values(column(1, "2,5", "н/д", "8,5.1", "3 mm", 10**400, np.inf, name="wall"), 0)
    assert_array_equal(found.low, [1, 2.5, np.nan, np.nan, 3, np.nan, np.nan])
    assert list(found.faults) == [3, 5, 6]
    assert found.faults[3].field == ("fleet", 3, 0)
    assert found.faults[3].text.startswith("Row 4, column “wall”: “8,5.1”")
    assert [note.text for note in found.notes] == ["1 missing value of “wall” was skipped (row 3)."]


@pytest.mark.parametrize(
    ("below", "ends"),
    [("range", (0, 0.8)), ("zero", (0, 0)), ("half", (0.4, 0.4)), ("limit", (0.8, 0.8))],
)
def test_readings_below_the_limit(below, ends):
    found = column_values(
        column("<0,8", "< LOQ", "не обн."), 0, Rules(below=below, detection_limit=0.8)
    )
    assert set(zip(found.low, found.high, strict=True)) == {ends}
    assert "(3)" in found.notes[0].text


def test_the_user_is_asked_about_the_detection_limit():
    assert "“below_limit”" in refusal(sound_values, column("<0,8"), 0).text
    assert (
        "“detection_limit”" in refusal(sound_values, column("<LOQ"), 0, Rules(below="range")).text
    )


@pytest.mark.parametrize("cell", ["1O", "12a", "5k", "some 5", "<-1", "5 apples", "5-6"])
def test_other_text_is_a_fault(cell):
    assert refusal(sound_values, column(1, cell), 0, Rules(below="half")).code == "bad_cell"


def test_cells_in_other_units_are_converted_or_refused():
    assert list(sound_values(column("5 mm", "6мм", 7), 0).low) == [5, 6, 7]
    assert list(sound_values(column("1 cm", "5 mm", "6 mm"), 0).low) == [10, 5, 6]
    assert list(sound_values(column("0.25 in", name="wall, mm"), 0).low) == [6.35]
    assert refusal(sound_values, column("1 kg", name="wall, mm"), 0).code == "mixed_units"
    assert refusal(sound_values, column(1, name="wall, %"), 0, Rules("mm")).code == "other_unit"


@pytest.mark.parametrize(("name", "cell"), [("T, K", 373.15), ("temp (°F)", 212), ("t", "100 °C")])
def test_temperatures_are_converted(name, cell):
    assert list(sound_values(column(cell, name=name), 0, Rules("°C")).low) == [100]


def test_empty_grid_rows_keep_their_place_and_are_not_counted_missing():
    entry = {"columns": ["a", "b"], "rows": [[1, 2], [], ["", None], [3], [None], []]}
    found = sound_values(load_table(entry, Path(), "data"), 1)
    assert_array_equal(found.low, [2, np.nan, np.nan, np.nan])
    assert "(row 4)" in found.notes[0].text


def test_labels():
    found = labels(column(1.0, 2, "1.10", " B\xa01 ", "-", 1.5), 0)
    assert found == ["1", "2", "1.10", "B 1", None, "1.5"]


def test_times_as_numbers():
    found = read_times(column(5, "1 250"), 0, DAY)
    assert list(found.values) == [5, 1250]
    assert found.axis.origin is found.axis.day(1) is None
    assert (found.axis.parse("2,5"), found.axis.parse("2020-01-01")) == (2.5, None)


def test_dates_count_from_the_earliest_in_any_order():
    found = read_times(column("01.03.2020", None, "2020-01-01", "2 янв. 2020 12:00"), 0, DAY)
    assert_array_equal(found.values, [60, np.nan, 0, 1.5])
    axis = found.axis
    assert (axis.day(0), axis.moment(60)) == (date(2020, 1, 1), datetime(2020, 3, 1))
    assert axis.day(np.inf) is axis.day(np.nan) is axis.day(1e30) is None
    assert (axis.parse("31.12.2019"), axis.parse("7"), axis.parse("soon")) == (-1, 7, None)


def test_dates_count_from_a_given_origin():
    found = read_times(column("2024-01-01"), 0, YEAR)
    assert_allclose(found.on(found.axis.counted_from(datetime(2020, 1, 1))).values, [4])


def test_period_labels_are_whole_periods():
    quarters = read_times(column("2024 Q1", "II кв. 2024", "Q1 2025"), 0, YEAR)
    assert (list(quarters.values), quarters.axis.period) == ([0, 0.25, 1], 0.25)
    assert (quarters.axis.day(1.5), quarters.axis.parse("2026 Q1")) == (date(2025, 7, 1), 2)
    months = read_times(column("01.2024", "март 2024", "2024-12"), 0, MONTH)
    assert (list(months.values), months.axis.name(2)) == ([0, 2, 11], "2024-03")


def test_calendar_years_are_dates_unless_they_can_be_ages():
    years = read_times(column(2004, 2012), 0, YEAR)
    assert (list(years.values), years.axis.day(2012)) == ([2004, 2012], date(2012, 1, 1))
    assert list(read_times(column(2004, 2012), 0, MONTH).values) == [0, 96]
    assert not read_times(column(2004, 2012), 0, TIME_UNITS["hour"]).axis.dated


def test_one_date_settles_the_order_of_its_column():
    axis = read_times(column("03/04/2020", "25/04/2020"), 0, DAY).axis
    assert axis.origin == datetime(2020, 4, 3)


@pytest.mark.parametrize(
    ("cells", "code", "row"),
    [
        (("03/04/2020", "05/04/2020"), "ambiguous_date", 0),
        (("21.04.08",), "ambiguous_date", 0),
        (("2020-01-01", 5, "2020-02-01"), "bad_date", 1),
        ((1, 2, "2020-02-01"), "bad_time", 2),
        (("2024 Q1", "2024 Q2", "2024-09"), "bad_date", 2),
        ((1, "<2"), "bad_time", 1),
    ],
)
def test_bad_times_name_their_cell(cells, code, row):
    message = refusal(sound_times, column(*cells), 0, QUARTER)
    assert (message.code, message.field) == (code, ("fleet", row, 0))


def test_dates_cannot_be_counted_in_kilometres():
    message = refusal(sound_times, column("2020-01-01"), 0, TIME_UNITS["km"])
    assert message.code == "dates_without_calendar"


def test_a_heading_in_another_unit_of_time_is_converted():
    table = column(4383, name="Наработка, ч")
    found = read_times(table, 0, YEAR)
    assert (list(found.values), [note.code for note in found.notes]) == ([0.5], ["converted"])
    assert not read_times(table, 0, TIME_UNITS["hour"]).notes
