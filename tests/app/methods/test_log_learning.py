"""What a log has learnt is told in the answer, on the chart and on the report's first page."""

from pathlib import Path

from resurs_app.project.computing import run_analysis
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report
from resurs_engine.trend import parameter
from tests.app.gui.user import pdf_text

AGES = {"A": 4, "B": 5, "C": 6, "D": 11, "E": 11, "F": 11}
ROWS = [
    [name, f"{2026 - age + year}-10-01", 0.5 * year + 2.5 * max(year - 8, 0)]
    for name, age in AGES.items()
    for year in range(age + 1)
]
ENTRY = {
    "method": "trend",
    "by": "liner",
    "parameters": [{"name": "wear", "upper_limit": 10}],
    "data": {"columns": ["liner", "date", "wear"], "rows": ROWS},
}


def test_the_first_page_has_the_lesson_and_the_self_check(tmp_path, qapp):
    outcome = run_analysis({}, ENTRY, Path())
    check = outcome.record()["self_check"]
    assert check["of"] == 6
    write_report(report_document({"analyses": [ENTRY]}, [outcome]), tmp_path / "report.pdf")
    page = " ".join(pdf_text(tmp_path / "report.pdf").partition("Signature")[0].split())
    assert f"Judged from 2025-10-01, {check['held']} of 6 readings of 2026-10-01" in page
    assert "how fast the more worn elements went on wearing" in page


def test_an_element_shows_its_leaders():
    survey = run_analysis({}, ENTRY, Path()).answer
    answer = survey.element([row.name for row in survey.rows].index("C"))
    assert any("have worn further: 3" in text for text in answer.remarks())
    marks = {getattr(own, "label", ""): own for own in answer.charts()[0].panels[0].marks}
    assert len(marks["Those that have worn further"].paths) == 3


def test_the_published_trend_comes_without_the_headline_of_format_1(monkeypatch):
    monkeypatch.delattr(parameter, "outlook")
    elements = run_analysis({}, ENTRY, Path()).record()["elements"]
    assert elements[-1]["classical_life"] > 0
