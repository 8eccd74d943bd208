import hashlib
import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from resurs_app.language.time_units import YEAR
from resurs_app.messages import UserError
from resurs_app.register.cells.values import Rules, column_values, sound_values
from resurs_app.register.columns import find_column, labels, require_column
from resurs_app.register.timing.from_cells import read_times
from resurs_app.stored.loading import load_table
from resurs_app.stored.saving import embed, with_file
from resurs_app.stored.shape import check_entry
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.reader import read_text


def reopened(table):
    return load_table(json.loads(json.dumps(embed(table), allow_nan=False)), Path(), "data")


def test_options_and_mapping_survive_embedding_and_serve_another_file(tmp_path):
    data = "Срок, ч\tвал\ttime\n1,250\t5\t9\n".encode()
    (tmp_path / "a.csv").write_bytes(data)
    recorded = {"reading": {"decimal": "point"}, "mapping": {"time": "Срок, ч"}}
    table = load_table({"path": "a.csv", **recorded}, tmp_path, "data")
    assert table.cells[require_column(table, "time")] == [1250]
    again = reopened(table)
    assert (again.columns, again.rows(), again.source) == (
        table.columns,
        table.rows(),
        table.source,
    )
    assert again.source.sha256 == hashlib.sha256(data).hexdigest()
    assert read_times(again, 0, YEAR).notes[0].code == "converted"
    other = tmp_path / "b.csv"
    assert with_file(embed(table), other) == {"path": str(other), **recorded}
    assert with_file("a.csv", other) == with_file(None, other) == {"path": str(other)}


def test_a_role_can_be_kept_from_a_column_that_resembles_it():
    entry = {"columns": ["Количество", "count"], "rows": [[1, 2]], "mapping": {"count": None}}
    assert find_column(load_table(entry, Path(), "data"), "count") is None


def test_doubts_survive_embedding():
    table = reopened(read_text("d\tv\n03/04/20\t1,250"))
    with pytest.raises(UserError, match="date_order"):
        read_times(table, 0, YEAR)
    with pytest.raises(UserError, match="thousands"):
        sound_values(table, 1)


CELLS = [
    "1.10",
    "1.1",
    "007",
    "7",
    "1,250",
    "0,435",
    "1,250.5",
    "5 mm",
    "<0,8",
    "",
    "-",
    "x",
    "1e3",
]


@given(st.lists(st.sampled_from(CELLS), min_size=1, max_size=5), st.sampled_from(";\t"))
def test_embedding_changes_no_view(cells, sign):
    text = f"n{sign}v\n" + "".join(f"{row}{sign}{cell}\n" for row, cell in enumerate(cells))
    table = read_text(text, ReadingOptions(header=1))
    again = reopened(table)
    assert labels(again, 1) == labels(table, 1)
    before, after = (
        column_values(table, 1, Rules(below="range")),
        column_values(again, 1, Rules(below="range")),
    )
    assert_array_equal([after.low, after.high], [before.low, before.high])
    assert list(after.faults) == list(before.faults)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (5, "“data” must be"),
        ({"path": 5}, "data.path"),
        ({"path": "a", "rows": []}, "unknown key “rows”"),
        ({"path": "a", "reading": {"decimals": ","}}, "unknown key “decimals”"),
        ({"path": "a", "reading": {"header": -1}}, "“header” cannot be"),
        ({"path": "a", "mapping": {"time": True}}, "data.mapping"),
        ({"columns": ["a"]}, "data.rows"),
        ({"columns": [1], "rows": []}, "data.columns"),
        ({"columns": ["a"], "rows": [[[1]]]}, "data.rows"),
        ({"columns": ["a"], "rows": [[1], [1, 2]]}, "Row 2"),
        ({"columns": ["a"], "rows": [], "source": {"name": 1}}, "data.source"),
        ({"columns": ["a"] * 2001, "rows": []}, "2000 columns"),
    ],
)
def test_misshapen_entries_are_named(entry, words):
    with pytest.raises(UserError, match=words):
        check_entry(entry, "data")
