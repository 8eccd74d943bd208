"""A lower limit from a code's formula, in each method that takes one."""

from pathlib import Path

import pytest

from resurs_app.analysis.rating import rating_listing, weakest_sentences
from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values
from resurs_app.project.named_tables import with_named_tables
from resurs_app.project.reporting import report_document
from resurs_app.project.rule_offers import bare_inputs, first_rule
from resurs_app.project.storage import read_project, write_project
from resurs_app.report.pdf import write_report
from tests.app.gui.user import pdf_text
from tests.app.intake import answered, computed, project_of, taken

SHELL = {"rule": "gost_shell", "pressure": 1.6, "diameter": 1600, "stress": 177, "joint": 0.9}
LEAST = 1.6 * 1600 / (2 * 177 * 0.9 - 1.6)
METHODS = ["interval", "gamma", "trend"]


def bears(wall):
    return 2 * 177 * 0.9 * wall / (1600 + wall)


def entry(method, rule, rows=None, columns=(), unit="mm", **keys):
    rows = rows or [["S", 10.2], ["S", 10.4], ["H", 7.8], ["H", 8.4]]
    data = {
        "columns": ["part", "wall", *columns, "date"],
        "rows": [[*r, "2026-06-01"] for r in rows],
    }
    parameter = {"name": "wall", "unit": unit, "initial": 12, "lower_limit": rule}
    shared = {"by": "part", "commissioned": 1998, "parameters": [parameter], "data": data}
    return {"method": method, **shared, **keys}


def run(analysis, **project):
    return run_analysis(project, analysis, Path())


def elements(outcome):
    return {own["name"]: own for own in outcome.record()["elements"]}


@pytest.mark.parametrize("method", METHODS)
def test_one_survey_and_a_rule_give_a_life_and_a_pressure(method):
    found = elements(run(entry(method, SHELL), term=4))
    typed = elements(run(entry(method, LEAST)))
    assert found["S"]["verdict"] == pytest.approx(typed["S"]["verdict"])
    assert (found["S"]["required_thickness"], found["S"]["required_by"]) == (
        pytest.approx(LEAST),
        "formula",
    )
    assert found["S"]["allowable_pressure"] == pytest.approx(bears(10.2))
    assert bears(LEAST) < found["S"]["allowable_pressure_at_term"] <= bears(10.2 - 4 * 1.8 / 28.01)
    assert found["H"]["verdict"]["status"] == "spent"
    assert found["H"]["allowable_pressure"] == pytest.approx(bears(7.8))


def test_units_change_nothing():
    other = SHELL | {"pressure": "16 bar", "diameter": "1,6 m", "stress": "25671.68 psi"}
    found = elements(run(entry("interval", other)))["S"]
    assert found["required_thickness"] == pytest.approx(LEAST, rel=1e-6)
    rows = [["S", 10.2 / 25.4]]
    found = elements(run(entry("interval", SHELL, rows, unit="in")))["S"]
    assert found["required_thickness"] == pytest.approx(LEAST / 25.4)
    assert found["allowable_pressure"] == pytest.approx(bears(10.2))


@pytest.mark.parametrize("method", METHODS)
def test_a_typed_limit_stands_and_is_doubted_where_it_is_the_lower(method):
    rows = [
        [name, wall, limit]
        for name, limit in {"A": 9, "B": None, "C": 7}.items()
        for wall in (10.2, 10.3)
    ]
    found = elements(run(entry(method, SHELL, rows, ["T-min"])))
    assert [found[name]["required_thickness"] for name in "ABC"] == pytest.approx([9, LEAST, 7])
    assert [found[name]["verdict"]["action"] for name in "ABC"] == ["none", "none", "measure"]
    assert "is below the 8.076" in found["C"]["warnings"][0]["message"]


def test_an_element_may_differ_and_one_that_lacks_an_input_stops_no_other():
    rule = SHELL | {"diameter": "D, mm", "elements": {"N": {"diameter": 100, "structural": 2}}}
    rows = [["S", 10.2, 1600], ["S", 10.1, None], ["N", 5, None], ["X", 10, None]]
    found = elements(run(entry("interval", rule, rows, ["D, mm"])))
    assert found["S"]["required_thickness"] == pytest.approx(LEAST)
    assert (found["N"]["required_thickness"], found["N"]["required_by"]) == (2, "structural")
    assert "“D, mm” is blank in row 4" in found["X"]["error"]["message"]


@pytest.mark.parametrize(
    ("change", "key", "words"),
    [
        ({"joint": None}, "joint", "The rule needs it"),
        ({"pressure": "16 mm"}, "pressure", "does not fit"),
        ({"pressure": "1,250 psi"}, "pressure", "a fraction or a whole number"),
        ({"pressure": 160}, "pressure", "too thick"),
        ({"diameter": 1.6}, "diameter", "too small for a wall"),
        ({"stress": 25_000}, "stress", "Check its unit"),
        ({"rule": "nothing"}, "rule", "no column"),
    ],
)
def test_a_bad_input_is_named(change, key, words):
    rows = [["S", 10.2]]
    (error, *_others) = run(entry("interval", SHELL | change, rows)).errors
    assert error.field == ("parameters", 0, "lower_limit", key)
    assert words in error.text


def test_beside_inches_a_column_must_state_its_unit():
    rule = SHELL | {"diameter": "OD"}
    (error,) = run(entry("interval", rule, [["S", 0.5, 48]], ["OD"], unit="in")).errors
    assert "give the column “OD” its unit" in error.text


@pytest.mark.parametrize("method", METHODS)
def test_the_longest_interval_may_be_a_column(method):
    rows = [
        [name, wall, gap]
        for name, gap in (("A", 2), ("B", 8), ("C", None))
        for wall in (11.8, 11.7)
    ]
    found = elements(run(entry(method, 6, rows, ["gap"], max_interval="gap")))
    assert [found[name]["next_inspection"] for name in "ABC"] == [2, 8, 2]


def test_a_rule_outlasts_next_years_survey_and_saving(tmp_path):
    project = project_of(taken("Part;Nominal, mm;15.06.2016;15.06.2020|S;12;11;10,5|H;12;11;10"))
    project["analyses"][0]["parameters"][0]["lower_limit"] = SHELL
    intake = taken("Part;15.06.2024|S;10,1|H;8", project)
    assert computed(intake).verdicts()["H"].status == "spent"
    write_project(intake.applied(), tmp_path / "p.resurs")
    assert (
        read_project(tmp_path / "p.resurs")["analyses"][0]["parameters"][0]["lower_limit"] == SHELL
    )


def test_the_report_has_the_formula_with_its_numbers_and_the_caution(tmp_path):
    project = {"term": 4, "appendix": False}
    document = report_document(project, [run(entry("interval", SHELL), **project)])
    write_report(document, tmp_path / "r.pdf")
    text = pdf_text(tmp_path / "r.pdf")
    for words in ("1.6·1600 / (2·177·0.9", "8.076 mm", "1.54 MPa", "secondary sources"):
        assert words in text


def test_a_limit_of_next_to_nothing_is_a_doubt_until_a_structural_minimum_is_stated():
    rule = {**SHELL, "diameter": 96}
    verdicts = [
        elements(run(entry("trend", rule | more)))["S"]["verdict"]
        for more in ({}, {"structural": 0})
    ]
    assert [own["action"] for own in verdicts] == ["measure", "none"]


@pytest.mark.parametrize(
    "fault", [{"joint": 85}, {"stress": 1470}, {"stress": None}, {"pressure": 160}]
)
def test_typed_limits_do_not_hide_a_faulty_rule(fault):
    rule = {key: value for key, value in (SHELL | fault).items() if value} | {"typed": "least"}
    outcome = run(entry("trend", rule, [["S", 10.2, 2]], ["least"]))
    assert outcome.verdict.action.value == "measure"


def test_a_column_of_bores_is_not_read_as_inches():
    rule = {"rule": "asme_pipe", "pressure": 6.4, "nps": "DN", "stress": 138, "joint": 1}
    found = elements(run(entry("trend", rule, [["S", 10.2, 50]], ["DN"])))["S"]
    assert found["required_thickness"] == pytest.approx(6.4 * 60.325 / 2 / (138 + 2.56))


def test_an_allowable_stress_in_the_title_is_no_limit():
    rows = "Point;Nominal, mm;2016;2021|1;14;13,8;13,2|2;14;12,8;12"
    assert not taken(f"Allowable stress: 140 MPa|{rows}").problem


def test_a_shape_without_a_rule_is_a_doubt_until_it_has_its_least_wall():
    rows, own = [["Flat head", 11]], {"elements": {"Flat head": {"structural": 30}}}
    found = [run(entry("trend", SHELL | more, rows)).verdict.action.value for more in ({}, own)]
    assert found == ["measure", "act"]


def test_a_pipe_is_not_judged_by_its_inside_diameter():
    rule = {**SHELL, "rule": "asme_pipe", "diameter": "Inside diameter, mm"}
    outcome = run(entry("trend", rule, [["S", 10.2, 146]], ["Inside diameter, mm"]))
    assert outcome.errors[0].code == "not_outside"


@pytest.mark.parametrize("shape", ["Torispherical head", "Elbow 90 LR", "Отвод 90°"])
def test_a_shape_may_be_told_beside_the_name(shape):
    outcome = run(entry("trend", SHELL, [["3", 11, shape]], ["component"]))
    assert "other_shape" in [own.code for own in outcome.warnings]


def test_design_data_in_the_title_reach_the_rule():
    title = "Design pressure, MPa;1,6|Specific gravity: 1.53|Weld factor: 0.85"
    rows = "Point;Working pressure, MPa;Nominal, mm;2016;2021|1;1;14;13,8;13,2|2;1;14;12,8;12"
    project = project_of(taken(f"{title}|{rows}"))
    rule = first_rule(with_named_tables(project, project["analyses"][0]), None)
    assert rule.pop("pressure") == "Design pressure MPa"
    assert rule == {"rule": "", "shapes": {}, "gravity": "Specific gravity", "joint": "Weld factor"}


@pytest.mark.parametrize("word", ["Ell 90", "Krümmer", "Bonnet", "Utoly-4"])
def test_a_shape_under_any_word_is_asked_about(word):
    analysis = entry(
        "trend", SHELL | {"shapes": {}}, [["3", 11, word], ["4", 11, "Shell"]], ["type"]
    )
    outcome = run(analysis)
    assert {n: v.action.value for n, v in outcome.verdicts().items()} == {
        "3": "measure",
        "4": "none",
    }
    (asked,) = [own for own in outcome.warnings if own.code == "unknown_shape"]
    found = {
        reply.value: elements(run(with_values(analysis, reply.edits)))["3"]
        for reply in asked.replies
    }
    assert [own["verdict"]["action"] for own in found.values()] == ["none", "none", "measure"]
    assert found["gost_head"]["required_thickness"] == pytest.approx(2560 / (318.6 - 0.8))


def test_a_wall_that_only_its_typed_limit_lets_stand_is_said_to_be_past_the_rules():
    outcome = run(entry("trend", SHELL | {"typed": "least"}, [["S", 7.9, 5]], ["least"]))
    assert "By the rule it is past its limit" in outcome.verdict.decision.detail


@pytest.mark.parametrize(
    ("column", "cells", "key"),
    [("Drck, bar", (16, 25), "pressure"), ("Sortament", ("1600х12", "2400x12"), "diameter")],
)
def test_a_column_that_gives_more_than_the_rule_has_used_is_asked_about(column, cells, key):
    analysis = entry("trend", SHELL, [["A", 11, cells[0]], ["B", 11, cells[1]]], [column])
    outcome = run(analysis)
    (asked,) = [own for own in outcome.warnings if own.code == "greater_input"]
    assert outcome.verdicts()["B"].action.value == "measure"
    verdicts = run(with_values(analysis, asked.replies[0].edits)).verdicts()
    assert (verdicts["A"].status, verdicts["B"].status) == ("ok", "spent")


def test_a_diameter_in_the_title_may_look_like_a_year():
    rows = "Point;Nominal, mm;2016;2021|1;14;13,8;13,2|2;14;12,8;12"
    project = project_of(taken(f"Inside diameter;2000 mm|{rows}"))
    assert "diameter" in first_rule(with_named_tables(project, project["analyses"][0]), None)


def test_a_shape_that_no_rule_covers_gets_no_allowable_pressure():
    rule = {**SHELL, "elements": {"Cone": {"structural": 11.2}}}
    outcome = run(entry("trend", rule, [["Shell", 10.2], ["Cone", 11.3]]))
    found = elements(outcome)
    assert (found["Cone"]["required_thickness"], found["Cone"]["allowable_pressure"]) == (
        11.2,
        None,
    )
    assert "No rule rates “Cone”" in " ".join(outcome.answer.remarks())


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("Head 2 (F&D)", {"shapes": {"Head": "gost_head"}}),
        ("Elbow DN 100", {"elements": {"Elbow DN 100": {"structural": "gost32388"}}}),
        ("Lower head", {"shapes": {}, "elements": {"Lower head": {"rule": "gost_head"}}}),
        ("Shell under the jacket", {}),
    ],
)
def test_nothing_but_its_own_limit_vouches_for_a_wall_outside_the_rules(name, given):
    outcome = run(entry("trend", {**SHELL, **given}, [["Shell", 11.2], [name, 11.3]]))
    assert outcome.verdicts()[name].action == "measure"


def test_a_tanks_roof_is_held_to_its_own_limit_alone():
    tank = {"rule": "api_tank", "diameter": "100 ft", "height": "40 ft", "stress": 170, "joint": 1}
    rule = {**tank, "shapes": {"Roof": "other"}, "elements": {"Roof": {"structural": 2.3}}}
    found = elements(run(entry("trend", rule, [["Course", 11.8], ["Roof", 4.2]])))
    assert found["Roof"]["required_thickness"] == 2.3


def test_a_bare_number_is_not_taken_for_millimetres_beside_inches():
    rule = {**SHELL, "pressure": "250 psi", "diameter": "72 in", "stress": "20000 psi"}
    assert bare_inputs(rule, {"unit": "in"}) == bare_inputs(SHELL, {"unit": "mm"}) == []
    own = {**rule, "elements": {"Head": {"structural": 0.938}}}
    assert bare_inputs(own, {"unit": "in"}) == ["structural"]


def by_rule(sheet, rule):
    project = project_of(taken(sheet))
    analysis = with_values(project["analyses"][0], {("parameters", 0, "lower_limit"): rule})
    return run_analysis(project, analysis, Path())


def test_a_second_pressure_in_the_title_is_asked_about():
    title = "Давление: в кожухе 10 кгс/см², в трубном 40 кгс/см². Dвн=800 мм. Сталь 16ГС"
    rows = "Точка;Sном, мм;2018;2025|1;8;7,6;7,1|2;12;10,2;9"
    outcome = by_rule(f"{title}|{rows}", {**SHELL, "pressure": 0.98, "structural": 4})
    assert {own.action for own in outcome.verdicts().values()} == {"measure"}


def test_two_steels_with_one_stress_are_doubted_and_sizes_may_be_fractions():
    rows = "CML;Material;NPS;2018, mm;2025, mm|A;A106;3/4;3.9;3.8|B;A312;1-1/2;5;4.9"
    pipe = {"rule": "asme_pipe", "nps": "NPS", "pressure": 20, "stress": 138, "joint": 1}
    outcome = by_rule(rows, pipe)
    assert "one_stress" in [own.code for own in outcome.warnings]
    least = 20 * 48.26 / (2 * (138 + 0.4 * 20))
    assert elements(outcome)["B"]["required_thickness"] == pytest.approx(least, rel=1e-3)


def test_a_bore_in_words_gives_a_diameter_and_doubts_a_smaller_one():
    rows = "CML;Size;2018, mm;2025, mm|A;DN200;8;7.8|B;DN250;6;5.9"
    pipe = {"rule": "asme_pipe", "pressure": 5, "stress": 138, "joint": 1}
    assert by_rule(rows, {**pipe, "diameter": 219.1}).verdicts()["B"].action == "measure"
    found = elements(by_rule(rows, {**pipe, "diameter": "Size"}))
    assert found["B"]["required_thickness"] == pytest.approx(5 * 273.05 / 280, rel=1e-3)


@pytest.mark.parametrize(
    ("heights", "doubted"), [((2400, 2400), True), ((400, 9600), True), ((12000, 2400), False)]
)
def test_a_courses_own_height_or_elevation_is_not_the_liquids(heights, doubted):
    rule = {"rule": "api_tank", "diameter": "30 m", "stress": 170, "joint": 1, "structural": 2.5}
    rows = [["Course 1", 11.8, heights[0]], ["Course 5", 6.9, heights[1]]]
    outcome = run(entry("interval", {**rule, "height": "h"}, rows, ["h"]))
    assert (outcome.verdicts()["Course 1"].action == "measure") == doubted


@pytest.mark.parametrize("limits", [(0, 6), (0, 0), (-1, 6)])
def test_a_limit_that_any_reading_passes_is_asked_about(limits):
    rows = "A;{};10;5.5|B;{};10;9".format(*limits)
    found = taken(f"Point;Retire at, mm;2021;2025|{rows}")
    assert [own.code for own in found.questions] == ["stand_in"]


def test_a_missing_limit_written_as_0_is_filled_by_the_rule():
    found = answered(taken("Point;Retire at, mm;2021;2025|A;0;10;7.5|B;9;12;11.9"), "missing")
    assert computed(found).verdicts()["A"].action == "measure"
    project = found.applied()
    analysis = with_values(project["analyses"][0], {("parameters", 0, "lower_limit"): SHELL})
    assert run_analysis(project, analysis, Path()).verdicts()["A"].status == "spent"


def test_no_pressure_is_offered_for_a_wall_that_fails_by_another_limit():
    answer = run(entry("interval", {**SHELL, "structural": 9}, [["S", 10.2], ["H", 8.5]])).answer
    ratings = [(row.name, row.rating) for row in answer.rows]
    assert weakest_sentences(ratings)[-1] == "Derating does not help “H”."
    shown = [row[-1] for row in rating_listing(ratings).rows]
    assert shown == ["derating does not help", f"{int(100 * bears(10.2)) / 100}\xa0MPa"]


def test_the_design_pressure_is_offered_rather_than_the_operating_one():
    columns = ["Operating pressure", "Design pressure", "Dвн, мм", "[σ], МПа", "φ"]
    rule = first_rule(entry("trend", None, [["S", 10, 1, 2, 900, 170, 1]], columns), None)
    assert [rule[key] for key in ("pressure", "diameter", "stress", "joint")] == columns[1:]


PIPE = {"rule": "asme_pipe", "pressure": 10, "stress": 138, "joint": 1, "structural": 0}


@pytest.mark.parametrize(
    ("heading", "sizes", "doubted"),
    [
        ("Diameter, in", (8, 16), True),
        ("Diameter, mm", (200, 100), True),
        ("Diameter, in", (8.625, 16), False),
        ("Diameter, mm", (219, 108), False),
        ("OD, in", (8, 16), False),
    ],
)
def test_nominal_sizes_do_not_pass_for_outside_diameters(heading, sizes, doubted):
    rows = [["A", 7.5, sizes[0]], ["B", 11, sizes[1]]]
    analysis = entry("interval", {**PIPE, "diameter": heading}, rows, [heading])
    assert any(own.code == "nominal_sizes" for own in run(analysis).warnings) == doubted
    if doubted:
        assert run(analysis).verdicts()["A"].action != "none"
        analysis["data"]["meanings"] = {"diameters of pipes": "nominal"}
        least = elements(run(analysis))["A"]["required_thickness"]
        assert least == pytest.approx(10 * 8.625 * 25.4 / (2 * (138 + 4)))


def test_a_joint_factor_may_be_in_per_cent():
    rule, rows = {**SHELL, "joint": "Efficiency (%)"}, [["S", 10.2, 90]]
    found = elements(run(entry("interval", rule, rows, ["Efficiency (%)"])))
    assert found["S"]["required_thickness"] == pytest.approx(LEAST)


@pytest.mark.parametrize(("bar", "status"), [(16, "ok"), (25, "spent")])
def test_next_years_sheet_may_repeat_the_rules_columns(bar, status):
    head = "Part;Design pressure, bar;Stress, MPa;Nominal, mm"
    project = project_of(
        taken(f"{head};2016;2020|Shell;16;177;12;11.8;11.6|Ring;16;177;12;12;11.9")
    )
    rule = {**SHELL, "pressure": "Design pressure, bar", "stress": "Stress, MPa"}
    project["analyses"][0]["parameters"][0]["lower_limit"] = rule
    for year, wall in (2023, 11.5), (2026, 11.4):
        intake = taken(f"{head};{year}|Shell;{bar};177;12;{wall}|Ring;16;177;12;11.8", project)
        project = project_of(intake)
        assert computed(intake).verdicts()["Shell"].status == status


TANK = {"rule": "api_tank", "diameter": "30 m", "height": "12 m", "stress": 177, "joint": 0.9}


@pytest.mark.parametrize(
    ("rule", "title", "values"),
    [
        (SHELL, "Steel 09G2S, S = {} MPa", (177, 160, 150)),
        (SHELL, "Weld factor: {}", (0.9, 0.8, 0.7)),
        (SHELL, "Pressure {} bar", (16, 17, 18)),
        (TANK, "Tank 4, max fill height {} m", (12, 12.5, 13)),
        (TANK, "Specific gravity: {}", (1, 1.1, 1.2)),
    ],
)
def test_a_harsher_input_in_a_later_title_is_a_doubt_each_time(rule, title, values):
    def sheet(value, year):
        return f"{title.format(value)}|Part;Nominal, mm;{year}|Shell;20;19.9|Ring;20;19.8"

    project = project_of(taken(sheet(values[0], "2016;2020").replace(";19.", ";20;19.")))
    project["analyses"][0]["parameters"][0]["lower_limit"] = rule
    assert (
        run_analysis(project, project["analyses"][0], Path()).verdicts()["Shell"].action == "none"
    )
    for value, year in zip(values[1:], (2023, 2026), strict=True):
        project = taken(sheet(value, year), project).applied()
        outcome = run_analysis(project, project["analyses"][0], Path())
        assert outcome.verdicts()["Shell"].action == "measure"
        doubt = next(own for own in outcome.warnings if own.code == "greater_input")
        next(iter(project["tables"].values())).setdefault("meanings", {})[doubt.subject] = "keep"
        assert run_analysis(project, project["analyses"][0], Path()).verdict.action == "none"


def test_a_lower_joint_factor_is_a_doubt_under_any_heading():
    analysis = entry("interval", SHELL, [["S", 10.2, 0.7], ["H", 10.4, 1]], ["К. ш."])
    analysis["data"]["meanings"] = {"К. ш.: role": "other"}
    outcome = run(analysis)
    assert [outcome.verdicts()[name].action == "measure" for name in "SH"] == [True, False]


def test_a_column_of_limits_may_be_filled_only_in_a_later_survey():
    head = "Part;Nominal, mm;T-min, mm"
    project = project_of(taken(f"{head};2016;2020|Shell;12;;11.8;11.6|Ring;12;;12;11.9"))
    project["analyses"][0]["parameters"][0]["lower_limit"] = SHELL
    verdicts = computed(taken(f"{head};2024|Shell;12;11.5;11.4|Ring;12;;11.8", project)).verdicts()
    assert (verdicts["Shell"].status, verdicts["Ring"].status) == ("spent", "ok")


@pytest.mark.parametrize("name", ["Inside radius (mm)", "Ri (mm)"])
def test_a_radius_is_doubled_or_asked_about(name):
    def judged(given, column, **table):
        rule = {**SHELL, "shapes": {}, "diameter": column}
        own = entry("interval", rule, [["Shell", 7, given]], [column])
        return run({**own, "data": {**own["data"], **table}})

    right = judged(1600, "Diameter (mm)").verdict.remaining
    outcome = judged(800, name)
    if name.startswith("Ri"):
        assert outcome.verdict.action == "measure"
        assert "radius_in_doubt" in [own.code for own in outcome.warnings]
        outcome = judged(800, name, meanings={f"{name}: width": "radius"})
    assert outcome.verdict.remaining == right


def test_a_blank_design_value_names_its_row_and_is_offered_the_one_above():
    rows = [["Shell", 10.2, 16], ["Ring", 7.8, None], ["Barrel", 10.2, 10]]
    own = entry("interval", {**SHELL, "pressure": "P, bar"}, rows, ["P, bar"])
    (fault,) = (row.error for row in run(own).answer.rows if row.error)
    assert fault.text == "“P, bar” is blank in row 2, and the rule needs it."
    found = elements(run(with_values(own, fault.replies[1].edits)))
    assert found["Ring"]["required_thickness"] == pytest.approx(LEAST)
    assert found["Ring"]["verdict"]["status"] == "spent"


def test_the_weakest_is_told_against_its_own_design_pressure_and_in_its_unit():
    rows = [["Shell", 7.8, 16], ["Ring", 6, 4]]
    outcome = run(entry("interval", {**SHELL, "pressure": "P, bar"}, rows, ["P, bar"]))
    assert 15.4 < 10 * bears(7.8) < 15.5
    assert weakest_sentences([(row.name, row.rating) for row in outcome.answer.rows]) == [
        "For its design pressure of 16\xa0bar, the weakest today is Shell, with 15.4\xa0bar."
    ]


def test_a_value_typed_for_an_element_does_not_hide_a_harsher_one_in_its_column():
    rule = {**SHELL, "pressure": "P, MPa", "elements": {"Ring": {"pressure": 1.6}}}
    outcome = run(entry("interval", rule, [["Shell", 11, 1.6], ["Ring", 11, 2.5]], ["P, MPa"]))
    assert {name: own.action for name, own in outcome.verdicts().items()} == {
        "Shell": "none",
        "Ring": "measure",
    }


def test_a_typed_limit_below_the_rules_may_give_way_to_it():
    own = entry("interval", {**SHELL, "typed": "least"}, [["Shell", 7.8, 6]], ["least"])
    (doubt,) = (own for own in run(own).warnings if own.code == "typed_below_rule")
    assert run(with_values(own, doubt.replies[0].edits)).verdict.status == "spent"


def test_columns_headed_by_their_symbols_are_offered_to_the_rule():
    columns = ["P (bar)", "ID (mm)", "S (MPa)", "E", "S, mm", "ID"]
    rule = first_rule(entry("interval", 5, [["Shell", 9, 1, 1, 1, 1, 1, 1]], columns), 5)
    assert [rule[key] for key in ("pressure", "diameter", "stress", "joint")] == columns[:4]


def test_design_values_under_their_symbols_are_neither_names_nor_asked_about():
    intake = taken("Part;ID (mm);S (MPa);2020;2025|Shell;1600;177;11;10.5|Nozzle;100;140;7;6.5")
    assert project_of(intake)["analyses"][0]["by"] == "Part"


def test_a_shape_holds_for_the_blank_rows_under_it_and_has_no_life_until_its_wall_is_typed():
    rows = [["1", 11, "Shell"], ["2", 11, None], ["3", 11, "Cone"], ["4", 9, None]]
    own = entry("interval", {**SHELL, "shapes": {}}, rows, ["Component"])
    outcome = run(own)
    assert [name for name, v in outcome.verdicts().items() if v.remaining is None] == ["3", "4"]
    reply = next(row.error for row in outcome.answer.rows if row.error).replies[0]
    verdicts = run(with_values(own, reply.typed("9.5 mm").edits)).verdicts()
    assert (verdicts["4"].status, verdicts["3"].status) == ("spent", "ok")


def test_an_asme_nozzle_is_in_doubt_until_its_neck_has_a_least_wall():
    rule = {"rule": "asme_shell", "shapes": {}, "diameter": "ID, in", "joint": 0.85}
    rule |= {"pressure": "280 psi", "stress": "20000 psi", "structural": "0.1 in"}
    own = entry("interval", rule, [["1", 0.7, 72], ["2", 0.24, 12]], ["ID, in"], "in")
    own["parameters"][0]["initial"] = 0.75
    outcome = run(own)
    assert outcome.verdicts()["2"].action == "measure"
    reply = next(w for w in outcome.warnings if w.code == "nozzle_neck").replies[0]
    found = [run(with_values(own, reply.typed(text).edits)) for text in ("0.328 in", "0.328")]
    assert [each.verdicts()["2"].status for each in found] == ["spent", "unknown"]


@pytest.mark.parametrize("words", ['Shell 96" ID', "Dвн 2000", "Ring 2400 mm", "Ring, zorb 2400"])
def test_a_greater_diameter_among_a_rows_words_is_a_doubt(words):
    rows = [["A", 11, "Shell, made in 1998"], ["B", 11, words]]
    verdicts = run(entry("interval", SHELL, rows, ["Description"])).verdicts()
    assert (verdicts["A"].action, verdicts["B"].action) == ("none", "measure")


def test_an_element_that_is_recorded_as_failed_is_allowed_no_pressure():
    own = entry("interval", SHELL, [["A", 11, 0], ["B", 11, 1]], ["Failed"])
    outcome = run(own)
    assert elements(outcome)["B"]["allowable_pressure"] is None
    assert "No pressure can be allowed for the whole" in " ".join(outcome.answer.remarks())
