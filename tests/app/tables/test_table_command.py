"""`resurs table`, on files of our own and on files as other people saved them."""

import json

import openpyxl
import pytest

from resurs_app.cli import main


@pytest.fixture
def printed(capsys):
    def printed(*words):
        assert main(["table", *map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return printed


def test_options_overrule_each_guess(tmp_path, printed):
    path = tmp_path / "a.txt"
    path.write_bytes("1|2\nд|v\n03/04/20|1,250\n04/04/20|-\n".encode("cp866"))
    options = "--encoding cp866 --separator | --decimal point --date-order mdy --header 2"
    table = printed(path, *options.split())
    assert table["columns"] == ["д", "v"]
    assert table["rows"] == [["2020-03-04", 1250], ["2020-04-04", None]]


def test_the_summary_and_a_refusal(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("8,4\n8,6\n")
    assert main(["table", str(path), "--language", "en"]) == 2
    assert "--separator" in capsys.readouterr().err
    assert main(["table", str(path), "--separator", "none", "--language", "en"]) == 0
    assert "Rows: 2. Columns: 1." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "count", "start"),
    [
        ("hobo_decimal_comma.txt", 103, ["2023-10-09T05:00:00", 7.87]),
        ("hobo_us_dates.csv", 49, [1, "11/05/19 02:00:00 PM", 21.855]),
        ("rp5_russian_comment_rows.csv", 8, ["2018-05-31T21:00:00", 2.4]),
        ("excel_ru_blank_rows.csv", 112, [5.7875, 0, "2018-09-20"]),
        ("weather_cp1251.csv", 782, ["2020-11-09T15:00:00", 0]),
    ],
)
def test_files_as_people_saved_them(shared, printed, name, count, start):
    table = printed(shared / "data" / "files" / name)
    assert (len(table["rows"]), table["rows"][0][: len(start)]) == (count, start)
    flagged = "ambiguous_date" in [note["code"] for note in table["notes"]]
    assert flagged == (name == "hobo_us_dates.csv")
    assert name != "weather_cp1251.csv" or table["columns"][1] == "Сумма осадков"


def test_a_laboratory_workbook_agrees_with_openpyxl(shared, printed):
    path = shared / "data" / "files" / "water_lab_below_limit.xlsx"
    for sheet in openpyxl.load_workbook(path, data_only=True):
        table = printed(path, "--sheet", sheet.title)
        header, _units, _limits, *rows = sheet.values
        for name in ("pH", "Li"):
            ours = [row[table["columns"].index(name)] for row in table["rows"]]
            theirs = [row[header.index(name)] for row in rows]
            assert [cell for cell in ours if cell] == [cell for cell in theirs if cell]
