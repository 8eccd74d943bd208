"""From a vessel's protocol with no least thickness to a signed term."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from resurs_app.gui.dialogs.report import ReportDialog
from resurs_app.gui.dialogs.rule import RuleDialog
from tests.app.gui.user import pdf_text

PROTOCOL = """Протокол толщинометрии от 14.09.2026
Ресивер, год ввода в эксплуатацию 1998
Рабочее давление 1,6 МПа, внутренний диаметр 1600 мм

№;Элемент;Толщина по паспорту, мм;Толщина фактическая, мм
1;Обечайка;12;10,9
2;Обечайка;12;10,2
3;Днище верхнее;12;11,3
4;Днище нижнее;12;9,0
5;Штуцер Ду100;6;5,0
6;Штуцер Ду100;6;6,2
"""


def choose_rule(user, **typed):
    """Six actions with two values: the button, the rule, each value, the heads' shape, Enter."""

    def respond(dialog):
        box = dialog.form.editors["rule"].control
        box.setCurrentText("Shell, GOST 34233.2")
        box.textActivated.emit(box.currentText())
        for key, text in typed.items():
            user.fill(key, text, dialog.form)
        user.wait(lambda: not dialog.busy)
        for keep in dialog.questions.buttons[-1:]:
            assert keep.text().startswith("Keep it for all of")
            QTest.mouseClick(keep, Qt.MouseButton.LeftButton)
            user.wait(lambda: not dialog.busy)
        user.press("Return")

    user.expect(RuleDialog, respond)
    user.click(user.editor("parameters").rule_buttons[0])


@pytest.mark.parametrize("own", [True, False])
def test_a_protocol_reaches_a_signed_term_in_twelve_actions(launch, tmp_path, request, own):
    path = tmp_path / "vessel.csv"
    path.write_text(PROTOCOL, "utf-8")
    if not own:
        path = request.getfixturevalue("shared") / "jobs" / "vessel_protocol.csv"
    user = launch(tab=0)
    user.will_import()
    user.drop(path)
    user.wait(lambda: user.window.session.analyses)
    choose_rule(user, stress="177", joint="0,9")
    assert "Днище нижнее" in user.answer()
    assert "doubt" not in user.answer()
    limits = {name: own.reading.limit for name, own in user.page.outcome.verdicts().items()}
    shell, head = 2560 / (318.6 - 1.6), 2560 / (318.6 - 0.8)
    assert limits == pytest.approx(
        {"Обечайка": shell, "Днище верхнее": head, "Днище нижнее": head, "Штуцер Ду100": 2}
    )

    def assign(dialog):
        user.fill("term", "2", dialog.details.form)
        user.press("Return")

    user.expect(ReportDialog, assign)
    user.will_pick(tmp_path / "r.pdf")
    user.click(user.window.tools.buttons["report"])
    text = pdf_text(tmp_path / "r.pdf")
    assert "2 years, until 2028-09-13" in text
    assert "Allowable at the term's end" in text
    assert "exceeds" not in text


def test_the_starter_opens_a_protocol_to_type_into(launch):
    user = launch(tab=0)
    user.click(user.window.tabs.overview.start.starters["Vessel protocol"])
    user.fill("age", "28")
    user.fill_grid("data", "Shell\t12\t10,2\nHead\t12\t9\n")
    assert "Rule: The rule needs it" in user.answer()
    choose_rule(user, pressure="16 bar", diameter="1600", stress="177", joint="0.9")
    assert "Head: at least 8.8 years" in user.answer()
