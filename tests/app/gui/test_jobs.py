"""Whole jobs as users bring them, from the file to a PDF, with the actions that each takes.

An action is a click, a choice, a field typed, Enter or a file named. The PDF takes three.
"""

import pytest
from PySide6.QtWidgets import QAbstractButton

from tests.app.gui.test_rule_dialog import choose_rule

_TO_PDF = 3


class Job:
    def __init__(self, user, folder):
        self.user, self.folder, self.actions = user, folder, 0

    def take(self, name, *answers):
        """Drops the file, presses the buttons that begin so, and accepts."""
        user, before = self.user, self.user.window.session.project

        def respond(dialog):
            for words in answers:
                user.wait(lambda: not dialog.busy)
                buttons = (b for b in dialog.findChildren(QAbstractButton) if b.isVisible())
                user.click(next(b for b in buttons if b.text().startswith(words)))

        user.will_import(respond)
        user.drop(self.folder / name)
        user.wait(lambda: user.window.session.project is not before)
        self.actions += 2 + len(answers)

    def fill(self, **fields):
        for key, text in fields.items():
            self.user.answer()
            self.actions += 1 + (not self.user.page.inputs_button.isChecked())
            self.user.fill(key, text)

    def signed(self, path):
        self.user.answer()
        self.actions += _TO_PDF
        return self.user.export_pdf(path).partition("Signature")[0]


@pytest.fixture
def job(newcomer, shared):
    return Job(newcomer, shared / "jobs")


@pytest.mark.parametrize(
    ("name", "answers", "fields", "actions", "words"),
    [
        ("piping_log.xlsx", ["Yes, judge"], {}, 6, "The worst is CDU-103 / 12"),
        ("tank_shell.xlsx", [], {}, 5, "that of Course 1 / SW"),
        (
            "boiler_tubes.xlsx",
            ["No, go by the rows", "No, it has failed"],
            {},
            7,
            "Tube 3 / 17, with Thickness at 0.091",
        ),
        ("chloride_cores.csv", [], {}, 5, "γ = 90 %"),
        ("pump_failures.csv", ["Today"], {}, 6, "of 8"),
        ("pump_ledger.csv", ["an expense, to sum by year"], {"replacement_cost": "$85,000"}, 7, ""),
        (
            "trucks_ledger.xlsx",
            ["an expense, to sum by year"],
            {"replacement_cost": "7500000"},
            7,
            "of 8",
        ),
        ("gearboxes.csv", ["It did not fail"], {}, 6, "Р-18"),
    ],
)
def test_a_file_reaches_its_report(job, tmp_path, name, answers, fields, actions, words):
    job.take(name, *answers)
    job.fill(**fields)
    conclusion = job.signed(tmp_path / "report.pdf")
    assert job.user.answer() in conclusion
    assert words in conclusion
    assert job.actions == actions


def test_next_years_survey_reaches_the_report_with_what_changed(job, tmp_path):
    job.take("piping_log.xlsx", "Yes, judge")
    job.user.press("Ctrl+0")
    job.take("piping_next_survey.xlsx", "Yes, judge")
    job.user.window.tabs.show_analysis(0)
    assert "CDU-102 / 05A" in job.signed(tmp_path / "report.pdf")


def test_a_vessel_reaches_its_report_with_the_pressure_that_it_bears(job, tmp_path):
    job.take("vessel_protocol.csv")
    choose_rule(job.user, stress="177", joint="0,9")
    assert "The least allowable pressure today is 1.78 MPa" in job.signed(tmp_path / "report.pdf")
