import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import example_path
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report
from tests.app.gui.user import plain
from tests.app.methods.test_log import entry, survey


def pages(tmp_path, count, **project):
    analysis = entry(survey(count) + "|a;Elbow;9;8;7;5.8", by="point", required_life=15)
    project = {"date": "2024-06-01", **project}
    document = report_document(project, [run_analysis(project, analysis, Path())])
    write_report(document, tmp_path / "report.pdf")
    return [plain(page.extract_text()) for page in PdfReader(tmp_path / "report.pdf").pages]


def test_twelve_elements_take_three_pages_and_the_first_stands_alone(tmp_path):
    first, *rest = pages(tmp_path, 11, appendix=False, conditions="At most 16 bar")
    assert len(rest) <= 2
    for words in ("The worst is Elbow", "Repair or derate: 1", "2024-06-01", "16 bar", "Signature"):
        assert words in first
    assert "Short-term" in " ".join(rest)


def test_two_thousand_elements_are_all_in_both_tables_at_forty_to_a_page(tmp_path):
    found = pages(tmp_path, 1999)
    signed = next(number for number, page in enumerate(found, 1) if "Signature" in page)
    assert all("Action list" in page for page in found[: signed - 1])
    assert len(found) - signed <= 2 * 2000 / 40
    assert all(" ".join(found[signed:]).count(f" P{number} ") >= 2 for number in range(0, 1999, 97))


@pytest.mark.parametrize("term", [2, "2,0"])
def test_a_term_that_exceeds_the_life_is_warned_of(tmp_path, term):
    first = pages(tmp_path, 5, term=term)[0]
    assert "2 years, until 2026-06-01" in first
    assert "The assigned term exceeds" in first


def test_a_stray_matplotlibrc_changes_nothing(tmp_path):
    def chart_pages(name):
        command = ["-m", "resurs_app", "run", example_path("concrete"), "--pdf", name]
        subprocess.run([sys.executable, *command], cwd=tmp_path, check=True, capture_output=True)
        return [page.get_contents().get_data() for page in PdfReader(tmp_path / name).pages]

    usual = chart_pages("usual.pdf")
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nlines.linewidth: 9\nfont.size: 30\n")
    assert chart_pages("stray.pdf") == usual
