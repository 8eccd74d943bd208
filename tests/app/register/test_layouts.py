"""Tables laid out for people give the answer of their clean twins, or a question."""

import csv
import io
import random
import zipfile

import pytest
from openpyxl import Workbook

from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_value

WALL = {"name": "wall", "unit": "mm", "lower_limit": 6, "initial": 10}
SURVEY = {"method": "interval", "age": 12, "parameters": [WALL], "by": "element"}
LOG = {"method": "trend", "parameters": [WALL]}
CLEAN_LOG = "date;wall|2014-03-01;10|2016-04-01;9,7|2018-06-01;9,3|2020-02-01;9,1"
LIVES = {"method": "group", "distribution": "weibull"}
LEDGER = {"method": "cost", "limit": 900, "sum_by": "year", "ledger_end": "2023-12-31"}


@pytest.fixture
def run(tmp_path):
    """Rows are parted by bars. `replies` answer the questions in turn, as clicks would."""

    def run(entry, content, *replies, name="t.csv", mapping=None):
        data = content.replace("|", "\n").encode() if isinstance(content, str) else content
        (tmp_path / name).write_bytes(data)
        entry = {**entry, "data": {"path": name, "mapping": mapping or {}}}
        outcome = run_analysis({"date": "2024-06-01"}, entry, tmp_path)
        for reply in replies:
            asked = next(m for m in [*outcome.errors, *outcome.warnings] if m.replies)
            assert outcome.verdict.status != "ok"
            assert asked.hint
            for path, value in next(r for r in asked.replies if reply in r.label).edits.items():
                entry = with_value(entry, path, value)
            outcome = run_analysis({"date": "2024-06-01"}, entry, tmp_path)
        return outcome

    return run


def life(outcome):
    assert outcome.answer, outcome.errors
    assert not [warning for warning in outcome.warnings if warning.replies]
    return outcome.verdict.remaining


def lives(outcome):
    life(outcome)
    return {e["name"]: e["verdict"]["remaining"] for e in outcome.record()["elements"]}


@pytest.mark.parametrize(
    "text",
    [
        "element;wall|A;8,4|A;6,5|B;8,1|B;7",
        "element;wall;|A;8,4;6,5|B;8,1;7",
        "element,wall,|A,8.4,6.5|B,8.1,7",
        "element;wall;wall|A;8,4;6,5|B;8,1;7",
        "element;wall_1, mm;wall_2, mm|A;8,4;6,5|B;8,1;7",
        "element;wall N;wall S;wall avg|A;8,4;6,5;7,45|B;8,1;7;7,55",
        "element;wall (top);wall (bottom);wall nominal|A;8,4;6,5;10|B;8,1;7;10",
        "Protocol 7||element;Wall, mm;|;1;2|A;8,4;6,5|B;8,1;7",
        "element;wall;;;|;12;3;6;9|A;8,4;6,5;8;8|B;8,1;7;8;8",
        ";wall;|element;top;bottom|A;8,4;6,5|B;8,1;7",
        "element;wall|A;8,4|;6,5|B;8,1|;7",
        "element;wall|A;|;8,4|;6,5|B;|;8,1|;7",
        "element;wall|A|1;8,4|2;6,5|B|1;8,1|2;7",
        "№;wall|A|1;8,4|2;6,5|B|1;8,1|2;7",
        "element;wall|1;2|A;8,4|A;6,5|1;2|B;8,1|B;7",
        "Элемент;wall|A;8,4|A;6,5|Среднее по A;7,45|B;8,1|B;7|Итого;30",
        "Елемент;wall;x|A;8,4|A;6,5|A;7,45;середнє значення|B;8,1|B;7",
        "element;type;wall|A;good;8,4|A;Average;6,5|B;good;8,1|B;Average;7",
        "element;loss;wall|A;local;8,4|A;total;6,5|B;Total=3;8,1|B;mean=2;7",
        "element;wall, см|A;0,84|A;0,65|B;0,81|B;0,7",
        "element;wall|;мкм|A;8400|A;6500|B;8100|B;7000",
        "element;wall;Ед. изм.|A;8,4;мм|A;0,65;см|B;0,0081;м|B;7;мм",
        "element;wall, mm|A;8,4|A;0,65 cm|B;8,1|B;7",
        "CML;wall|A;8,4|A;6,5|B;8,1|B;7",
        "<html><table><tr><th>element<th colspan=2>wall<tr><td>A<td>8,4<td>6,5"
        "<tr><td rowspan=2>B<td>8,1<tr><td>7</table>",
    ],
)
def test_plain_layouts_are_read_without_a_question(run, text):
    assert lives(run(SURVEY, text)) == pytest.approx({"A": 12 * 0.5 / 3.5, "B": 4})


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("element;wall|A;8,4|A;0,65 см|B;8,1|B;7", "mm"),
        ("element;wall|A;0,84 cm|A;0,65|B;0,81|B;0,7", "cm"),
        ("element;wall|A;9999|A;6,5|B;8,1|B;7", "missing"),
        ("element;wall|A;-999|A;6,5|B;8,1|B;7", "missing"),
        ("element;wall, cm;wall 2|A;0,84;0,65|B;0,81;0,7", "cm"),
        ("element;wall;wall at weld|A;8,4;6,5|B;8,1;7", "More readings"),
        ("element;wall;2024|A;9,5;6,5|B;9;7", "Something else"),
    ],
)
def test_a_doubt_is_asked_about_once(run, text, reply):
    found = run(SURVEY, text, reply)
    assert [e["safe_life"] for e in found.record()["elements"]] == pytest.approx([12 / 7, 4])
    life(found)


def test_a_misplaced_decimal_mark_does_not_pass_for_no_wear(run):
    outcome = run(SURVEY, "element;wall|A;65|B;7")
    assert outcome.verdict.status == "unknown"
    assert "“65”" in outcome.record()["elements"][1]["error"]["message"]
    assert run(SURVEY, "element;wall|A;65|B;7", "right").verdict.status == "ok"


def test_units_of_ages_limits_and_nominals_are_converted(run):
    entry = {
        **SURVEY,
        "age": "age",
        "parameters": [WALL | {"lower_limit": "min", "initial": "new"}],
    }
    text = "element;age, мес;wall;min, in;new, cm|A;24;7,35;0,25;1,135|B;24;6,35;0,25;1"
    assert lives(run(entry, text)) == pytest.approx({"B": 0, "A": 0.5})


@pytest.mark.parametrize("age", ["built", 2012])
def test_a_year_built_is_not_an_age(run, age):
    text = "element;built;wall|A;2012;8,4"
    assert life(run({**SURVEY, "age": age}, text, "service began")) == pytest.approx(18, rel=1e-3)


@pytest.mark.parametrize(
    ("times", "replies"),
    [
        ("date 41699 42461 43252 43862", ()),
        ("Время 41699 42461 43252 43862", ("Excel date:",)),
        ("time 40237 40999 41790 42400", ("1904",)),
        ("time 201403 201604 201806 202002", ()),
        ("time 20140301 20160401 20180601 20200201", ()),
        ("Дата 03.14 04.16 06.18 02.20", ("2014-03",)),
        ("time 03/14 04/16 06/18 02/20", ("2014-03",)),
        ("time 2014.03 2016.04 2018.06 2020.02", ()),
    ],
)
def test_times_that_are_not_ages(run, times, replies):
    text = "|".join(
        map(";".join, zip(times.split(), ["wall", "10", "9,7", "9,3", "9,1"], strict=True))
    )
    outcome = run(LOG, text, *replies)
    assert life(outcome) == pytest.approx(life(run(LOG, CLEAN_LOG)), rel=0.01)
    assert str(outcome.verdict.read_on) == "2020-02-01"


@pytest.mark.parametrize("clock", ["930", "09:30", "1415"])
def test_a_clock_time_beside_a_date_is_no_age(run, clock):
    text = CLEAN_LOG.replace("date;", "date;Time;").replace("-01;", f"-01;{clock};")
    assert life(run(LOG, text)) == life(run(LOG, CLEAN_LOG))


def test_dates_that_a_spreadsheet_half_converted_are_asked_about(run):
    text = "date;wall|2014-01-03;10|2016-01-04;9,7|25/06/2018;9,3|2020-01-02;9,1"
    assert str(run(LOG, text, "2014-03-01").verdict.read_on) == "2020-02-01"


def test_a_date_after_the_inspection_stops_the_answer(run):
    (error,) = run(LOG, CLEAN_LOG.replace("2020", "2026")).errors
    assert (error.code, error.field) == ("after_inspection", ("data", 3, 0))


@pytest.mark.parametrize(
    "text",
    [
        "Log of line 4;;|Pressure;16||Item ref;Nominal;2016;2020;2024|A;10;9,4;8,1;7,5",
        "Item ref;wall 2016, mm;wall 2020, mm;wall 2024, mm;rate 2024|A;9,4;8,1;7,5;0,2",
        "Item ref;Толщина 2024 г.;Толщина 2020 г.;Толщина 2016 г.|A;7,5;8,1;9,4",
        "Item ref;01.01.2016;Jan 2020;2024|A;9,4;8,1;7,5",
        "Item ref;Thickness, mm;;|;2016;2020;2024|A;9,4;8,1;7,5",
        "Item ref;2016;;2020;;2024;|;N;S;N;S;N;S|A;9,9;9,4;9,8;8,1;9,7;7,5",
        "Item ref;2016;;2020;;2024|;1;2;1;2;1;2|A;9,9;9,4;9,8;8,1;9,7;7,5",
        "Item ref;wall|2016|A;9,4|2020|A;8,1|2024|A;7,5",
    ],
)
def test_a_column_or_a_block_for_each_survey(run, text):
    entry = {**LOG, "by": "Item ref"}
    clean = run(entry, "Item ref;year;wall|A;2016;9,4|A;2020;8,1|A;2024;7,5")
    assert life(run(entry, text)) == pytest.approx(life(clean), rel=0.01)


@pytest.mark.parametrize(
    ("heading", "one_is_failed"),
    [
        *((name, True) for name in ("failed", "Has failed?", "uncensored", "Not working", "Отказ")),
        *(
            (name, False)
            for name in ("isCensored", "Still running", "No failure", "Працює", "Исправен")
        ),
    ],
)
def test_a_heading_says_what_its_ones_mean(run, heading, one_is_failed):
    rows = [(12, 1), (19, 1), (27, 0), (33, 1), (41, 1), (50, 0)]
    text = "|".join([f"time;{heading}", *(f"{t};{int(f == one_is_failed)}" for t, f in rows)])
    for mapping in (None, {"failed": heading}):
        assert run(LIVES, text, mapping=mapping).record()["failures"] == 4


def test_an_unknown_heading_of_flags_is_asked_about(run):
    text = "time;Code|12;0|19;0|27;1|33;0|41;0|50;1"
    assert "Rows with it: 2; without: 4" in run(LIVES, text).errors[0].text
    assert run(LIVES, text, "still works").record()["failures"] == 4


@pytest.mark.parametrize(
    "extra",
    [
        "2021-12-31;Итого за 2021 год;300|",
        "2021-12-31;Year total;300|",
        ";;300|",
        "2021-08-01;bolts;40|2021-09-01;returned;-40|",
    ],
)
def test_subtotals_and_refunds_leave_a_ledger_as_it_is(run, extra):
    text = "Date;What;Amount|2021-02-01;a;100|2021-06-01;b;200|{}2022-03-01;c;390|2023-05-01;d;500"
    assert life(run(LEDGER, text.format(extra))) == life(run(LEDGER, text.format("")))


def test_invoices_are_not_taken_for_periods(run):
    text = "date;cost|2021-02-01;100|2021-06-11;200|2022-03-01;390|2023-12-31;500"
    asked = run({**LEDGER, "sum_by": None}, text, "by year")
    assert life(asked) == life(run(LEDGER, text))


def test_a_missing_column_is_named_as_the_grid_heads_it(run):
    assert "no column “Cost”" in run(LEDGER, "date;x|2021-02-01;1").errors[0].text


def test_an_absurd_life_is_pointed_out_and_a_serial_number_is_not(run):
    outcome = run(SURVEY, "№;element;wall|1;A;9,999|2;B;9,9999")
    assert [warning.code for warning in outcome.warnings] == ["implausible_life"]


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="S">{body}</table:table></a>')
    return data.getvalue()


def test_percentages_that_a_format_hides_are_asked_about(run):
    water = {"name": "W", "unit": "%", "upper_limit": 7, "initial": 3}
    content = ods([["element", "W"], ["A", 0.06]])
    assert life(
        run({**SURVEY, "parameters": [water]}, content, "%", name="t.ods")
    ) == pytest.approx(4)


def dressed(rng, walls):
    """The survey as rows, in a random combination of the forms that people use."""
    words = rng.choice(
        [("Location", "Mean"), ("Элемент", "Среднее"), ("Елемент", "Середнє значення")]
    )
    unit, scale = rng.choice([("", 1), ("mm", 1), ("см", 0.1), ("µm", 1000), ("in", 1 / 25.4)])
    where = rng.choice(["heading", "row", "column", "cells"]) if unit else ""
    spots = rng.choice([1, 3])
    style = rng.choice(["merged", "numbered", "two rows"]) if spots > 1 else ""
    names = rng.choice(["each", "first", "own row"])

    def cell(wall):
        return f"{wall * scale:.6f} {unit}" if where == "cells" else round(wall * scale, 6)

    tail = f", {unit}" if where == "heading" else ""
    others = [f"wall {n}{tail}" if style == "numbered" else "" for n in range(2, spots + 1)]
    if style == "merged" and where in ("heading", "row"):
        where, tail = "heading", f", {unit}"
    more = ["Unit"] * (where == "column")
    rows = [["Protocol 12"], []] * rng.randint(0, 1) + [[words[0], f"wall{tail}", *others, *more]]
    if style == "two rows":
        rows.append(["", 1, 2, 3])
    if where == "row":
        rows.append(["", *[unit] * spots])
    if rng.random() < 0.3:
        rows.append(list(range(1, 2 + spots + len(more))))
    averages, stand_ins = rng.random() < 0.4, rng.random() < 0.2
    for name, own in walls.items():
        rows += [[name]] * (names == "own row")
        for start in range(0, len(own), spots):
            named = names == "each" or (names == "first" and not start)
            rows.append([name * named, *map(cell, own[start : start + spots]), *[unit] * len(more)])
        if stand_ins:
            rows.append([name * (names == "each"), -999])
        if averages:
            rows.append([words[1], cell(sum(own) / len(own))])
    return rows


def saved(rng, rows):
    kind = rng.choice(["csv", "xlsx", "ods"])
    if kind == "ods":
        return "t.ods", ods(rows)
    if kind == "csv":
        text, width = io.StringIO(), max(map(len, rows))
        csv.writer(text, delimiter=rng.choice(";,\t")).writerows(
            r + [""] * (width - len(r)) for r in rows
        )
        return "t.csv", text.getvalue().encode()
    book, data = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return "t.xlsx", data.getvalue()


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_any_combination_gives_the_clean_answer_or_a_question(run, method):
    entry, asked = {**SURVEY, "method": method}, 0
    for seed in range(150):
        rng = random.Random(seed)
        means = {name: rng.uniform(7, 9) for name in ("B-1", "B-2", "B-3")}
        walls = {
            n: [round(mean + rng.uniform(-0.3, 0.3), 1) for _ in range(6)]
            for n, mean in means.items()
        }
        text = "|".join(
            ["element;wall", *(f"{n};{wall}" for n, own in walls.items() for wall in own)]
        )
        name, content = saved(rng, dressed(rng, walls))
        outcome = run(entry, content, name=name)
        if outcome.errors:
            assert outcome.errors[0].code == "stand_in", (seed, outcome.errors)
            outcome, asked = run(entry, content, "missing", name=name), asked + 1
        assert lives(outcome) == pytest.approx(lives(run(entry, text)), rel=1e-3), seed
    assert 0 < asked < 50
