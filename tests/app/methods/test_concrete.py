"""Carbonation protocols and chloride cores, as labs lay them out."""

from pathlib import Path

import numpy as np
import pytest

from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from tests.app.intake import computed, taken

SLICES, A, B = ["0-10", "10-20", "20-30", "30-50"], [2.2, 0.9, 0.22, 0.02], [2.6, 1.6, 0.8, 0.2]
CORE = {"age": 20, "cover": {"mean": 50, "sd": 5}, "critical": 0.6}


def imported(tmp_path, lines, method=None, **keys):
    (tmp_path / "lab.csv").write_text("\n".join(";".join(map(str, r)) for r in lines), "utf-8")
    return computed(taken(tmp_path / "lab.csv", method=method), **keys)


def lives(outcome):
    assert outcome.answer, outcome.errors
    return {name: verdict.remaining for name, verdict in outcome.answer.verdicts().items()}


def core(contents, heading="chloride", **keys):
    rows = [list(row) for row in zip([5, 15, 25, 40], contents, strict=True)]
    entry = {"method": "chloride", **CORE, "data": {"columns": ["depth", heading], "rows": rows}}
    return run_analysis({}, entry | keys, Path())


def long_form(head, depths):
    rows = zip("AAAABBBB", np.reshape(depths * 2, (8, -1)).tolist(), A + B, strict=True)
    return [head, *([name, *depth, value] for name, depth, value in rows)]


@pytest.mark.parametrize(
    "lines",
    [
        long_form(["Core", "Depth, mm", "Chloride"], SLICES),
        long_form(["Sample ref", "Slice", "Cl"], [f"{s} mm".replace("-", "–") for s in SLICES]),
        long_form(["Керн", "Глубина, см", "Хлориды"], ["0,5", "1,5", "2,5", "4"]),
        long_form(["Керн", "Шар, см", "Вміст хлоридів"], ["0-1", "1-2", "2-3", "3-5"]),
        long_form(["Core", "From, mm", "To, mm", "Chloride"], [s.split("-") for s in SLICES]),
        [["Core", *SLICES], ["A", *A], ["B", *B]],
        [["Core", 5, 15, 25, 40], ["A", *A], ["B", *B]],
        [["Chloride profiles"], [], ["Core", *(f"{s} mm" for s in SLICES)], ["A", *A], ["B", *B]],
        [["Core", "Cl 5 mm", "Cl 15 mm", "Cl 2.5 cm", "Cl 4 cm"], ["A", *A], ["B", *B]],
    ],
)
def test_every_layout_is_proposed_and_gives_the_same_lives(tmp_path, lines):
    expected = {"A": lives(core(A))[""], "B": lives(core(B))[""]}
    assert lives(imported(tmp_path, lines, **CORE)) == pytest.approx(expected)


def test_a_column_for_each_core(tmp_path):
    lines = [["Depth", "A", "B"], *zip(SLICES, A, B, strict=True)]
    found = lives(imported(tmp_path, lines, "chloride", **CORE))
    assert found == pytest.approx({"A": lives(core(A))[""], "B": lives(core(B))[""]})


def test_cores_are_never_averaged():
    rows = long_form(None, SLICES)[1:]
    named = core(A, data={"columns": ["core", "depth", "chloride"], "rows": rows})
    assert lives(named) == lives(core(B))
    bare = core(A, data={"columns": ["depth", "chloride"], "rows": [row[1:] for row in rows]})
    assert bare.errors[0].code == "repeated_depth"


def test_the_threshold_is_converted_or_asked_about():
    usual = {"critical": None}
    of_cement = lives(core(A, "Cl, % of cement", **usual))
    in_concrete = [value * 350 / 2300 for value in A]
    mix = {"cement_content": 350, "density": 2300}
    assert lives(core(in_concrete, "Хлориды, % массы бетона", **usual, **mix)) == pytest.approx(
        of_cement, rel=1e-5
    )
    assert core(A, **usual).errors[0].code == "unit_in_doubt"
    assert core(A, "Cl, kg/m3", **usual).errors[0].field == ("cement_content",)
    assert core(in_concrete, "Cl, % of concrete").errors[0].code == "threshold_unit"
    unstated = core(in_concrete)
    assert unstated.verdict.status.value == "unknown"
    assert unstated.warnings[0].code == "never_critical"


def test_a_critical_slice_at_the_steel_is_spent_even_without_a_fit():
    rows = [["A", 5, 0.5], ["A", 25, 0.7], ["A", 55, 0.9], *long_form(None, SLICES)[5:]]
    outcome = core(A, data={"columns": ["core", "depth", "chloride"], "rows": rows}, by="core")
    assert outcome.record()["elements"][0]["verdict"]["status"] == "spent"


def test_every_real_core_gets_an_answer_or_a_reason(shared):
    entry = {"method": "chloride", "age": "age", "cover": 100, "critical": 1.2, "by": "core"}
    outcome = run_analysis({}, {**entry, "data": "concrete_chloride.csv"}, shared / "data")
    elements = outcome.record()["elements"]
    assert len(elements) == 148
    reasons = {item["error"]["code"] for item in elements if "gamma_life" not in item}
    assert reasons <= {"no_ingress", "too_few_slices", "too_steep"}
    assert "cracked" in [warning.code for warning in outcome.warnings]


@pytest.mark.parametrize(
    "head",
    [
        ["Beam", "pH", "Carbonation depth, mm", "Cover, mm"],
        ["Балка", "рН", "Глубина карбонизации, мм", "Толщина защитного слоя, мм"],
        ["Балка", "рН", "Глибина карбонізації, мм", "Захисний шар, мм"],
    ],
)
def test_a_protocol_with_carbonation_and_cover_needs_no_set_up(tmp_path, head):
    rows = [["B1", 16, 35], ["B1", 20, 40], ["B2", 31, 30], ["B2", 12, 45]]
    outcome = imported(tmp_path, [[head[0], *head[2:]], *rows], age=30)
    assert lives(outcome) == pytest.approx({"B1": 30 * ((40 / 20) ** 2 - 1), "B2": 0})
    assert outcome.answer.verdicts()["B2"].status.value == "spent"
    assert "root of time" in " ".join(outcome.answer.assumptions())


def test_a_cover_whose_rows_differ_is_estimated_and_judged_spot_by_spot():
    def run(columns, rows):
        front = {"name": "front", "initial": 0, "exponent": 0.5, "upper_limit": "cover"}
        data = {"columns": columns, "rows": rows}
        entry = {"method": "gamma", "age": 30, "parameters": [front], "data": data}
        return run_analysis({}, entry, Path())

    rows = [[14, 35], [17, 41], [15, 33], [16, None], [13, None], [15, None]]
    wide = run(["front 1", "front 2", "cover"], [[14, 16, 35], [17, 13, 41], [15, 15, 33]])
    assert lives(wide) == pytest.approx(lives(run(["front", "cover"], rows)))
    assert 0 < lives(wide)[""] < 30 * ((33 / 15) ** 2 - 1)
    thin = run(["front", "cover"], [[15, 40]] * 30 + [[15, 14]])
    assert (thin.verdict.status.value, thin.record()["safe_life"]) == ("spent", 0)


def test_the_viaduct_says_what_governs_each_beam():
    project = load_example("viaduct")
    outcomes = [run_analysis(project, entry, Path()) for entry in project["analyses"]]
    rows = report_document(project, outcomes).governing.rows
    causes = {row[1]: row[2].rpartition(":")[0].rpartition(", ")[2] for row in rows}
    assert len(rows) == 6
    assert [causes[beam] for beam in ("B2", "B3", "B4", "B5")] == [
        "chloride at the steel",
        "Carbonation",
        "pH",
        "W",
    ]


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_a_thin_cover_counts_though_its_row_has_no_reading(method):
    def life(cover):
        data = {
            "columns": ["front", "cover"],
            "rows": [[22, 30], [24.5, 31], [23, 32], [None, cover]],
        }
        front = {"name": "front", "initial": 0, "upper_limit": "cover", "exponent": 0.5}
        entry = {"method": method, "age": 40, "parameters": [front], "data": data}
        return run_analysis({}, entry, Path()).verdict.remaining

    assert life(15) == 0 < life(31)
