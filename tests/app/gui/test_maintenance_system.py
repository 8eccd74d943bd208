import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.app.gui.user import plain
from tests.app.stations import card, log_text

MOST_ACTIONS = 15


def pick(user, view, row):
    user.activate()
    rectangle = view.visualItemRect(row)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=rectangle.center())


def choose_members(user, *names):
    tree = user.editor("system").tree
    for name in names:
        (item,) = tree.findItems(name, Qt.MatchFlag.MatchRecursive)
        tree.scrollToItem(item)
        pick(user, tree, item)


@pytest.fixture(params=["made up", "shared"])
def station_log(request, tmp_path):
    if request.param == "shared":
        return request.getfixturevalue("shared") / "jobs" / "station_wear.csv"
    (tmp_path / "station.csv").write_text(log_text())
    return tmp_path / "station.csv"


def test_a_station_log_reaches_a_plan_in_fifteen_actions(newcomer, station_log, tmp_path):
    """An action is a drop, a button, a choice from a list, or one value typed in its place."""
    user = newcomer

    def cards():
        return user.editor("subsystems")

    def cell(row, column, text):
        user.click_cell(cards().form.editors["actions"].grid, row, column)
        user.type(f"{text}\n")

    def answer_twins():
        user.wait(lambda: not user.window.tabs.on_overview)
        assert "alike" in user.answer()
        user.click_text("Alike: one on standby")

    steps = [
        user.will_import,  # its one button
        lambda: user.drop(station_log),
        answer_twins,
        lambda: user.fill("limit", "1"),
        lambda: user.fill("inspection_cost", "3000"),
        lambda: user.fill("stoppage_cost", "8000"),
        lambda: cell(1, 2, 180_000),
        lambda: cell(1, 3, 24),
        lambda: cell(2, 2, 320_000),
        lambda: cell(2, 3, "5 days"),
        lambda: pick(user, cards().names, cards().names.item(2)),
        lambda: cell(1, 2, 40_000),
        lambda: cell(1, 3, 6),
        lambda: cell(2, 2, 55_000),
        lambda: cell(2, 3, 36),
    ]
    assert len(steps) <= MOST_ACTIONS
    for step in steps:
        step()
    duty, spare, valve = (own["name"] for own in user.entry["subsystems"])
    assert user.answer().startswith(f"Now: {duty} — planned replacement. Inspect every")
    record = user.page.outcome.record()
    assert [own["code"] for own in record["warnings"]] == ["running_shares"]
    assert 12 * record["period"] == pytest.approx(round(12 * record["period"]))
    assert record["next_inspection_date"].day == 15
    assert 0.999 < record["system_availability"] < 1
    assert record["spares"][0]["name"] == valve
    assert user.entry["system"] == {
        "of": [{"of": [duty, spare], "needs": 1, "standby": True}, valve]
    }
    assert user.editor("records").grid.model().columnCount() == 3
    shown = plain(user.page.result.figures.toPlainText())
    assert shown.startswith(f"Unit's name Wear today What to do When {duty} 8")
    assert shown.index(valve) < shown.index("Inspect it next") < shown.index("availability")
    report = user.export_pdf(tmp_path / "plan.pdf")
    for text in ("Action list", "one on standby", "On standby", "5 days", "8000 / hour"):
        assert text in report


def test_groups_are_built_by_clicks_and_follow_the_subsystems(user):
    user.press("Ctrl+5")
    parts = [card(name, half_wear_time=3) for name in ("A", "B", "V")]
    user.page.bar.replace({"method": "maintenance", "period": 1, "states": 20, "subsystems": parts})
    builder, cards = user.editor("system"), user.editor("subsystems")
    assert not builder.diagram.isVisible()
    assert not builder.join_button.isEnabled()
    choose_members(user, "A", "B")
    offered = [action.text() for action in builder.kinds.actions()]
    assert offered == ["all must work", "one of two is enough", "one on standby"]
    user.choose(builder.kinds, "one of two is enough")
    assert user.entry["system"] == {"of": [{"of": ["A", "B"], "needs": 1}, "V"]}
    assert builder.diagram.isVisible()

    choose_members(user, "one of two is enough")
    user.choose(builder.kinds, "one on standby")
    choose_members(user, "B")
    user.click(builder.up_button)
    pair = {"of": ["B", "A"], "needs": 1, "standby": True}
    assert user.entry["system"] == {"of": [pair, "V"]}
    assert builder.diagram.chart.panels[0].marks[2].texts == ["A"]

    user.fill("name", "B2", cards.form)  # by way of no name, and of the other's
    assert user.entry["system"] == {"of": [{**pair, "of": ["B", "B2"]}, "V"]}
    user.click_text("Duplicate", cards)
    assert user.entry["system"]["of"][1:] == ["V", "B2 (copy)"]
    pick(user, cards.names, cards.names.item(1))
    user.click_text("Delete", cards)
    assert user.entry["system"] == {"of": ["B2", "V", "B2 (copy)"]}
    user.press("Ctrl+Z")
    choose_members(user, "one on standby")
    user.click(builder.ungroup_button)
    assert user.entry["system"] == {"of": ["B", "B2", "V", "B2 (copy)"]}
    assert "Inspect every" in user.answer()


def test_a_downtime_from_a_file_is_shown_with_its_unit_and_typed_in_hours(user):
    user.press("Ctrl+5")
    part = card("A", half_wear_time=30)
    part["actions"][1]["downtime"] = 0.5
    entry = {"time_unit": "month", "period": 6, "states": 20, "stoppage_cost": 700}
    user.page.bar.replace({"method": "maintenance", "subsystems": [part], **entry})
    grid = user.editor("subsystems").form.editors["actions"].grid
    assert plain(grid.cells.text(1, 3)) == "0.5 months"
    assert user.editor("stoppage_cost").control.text() == "700 / month"
    user.click_cell(grid, 1, 3)
    user.type("12\n")
    user.answer()
    assert plain(grid.cells.text(1, 3)) == "12 hours"
    planned = user.page.outcome.answer._result.inputs.subsystems[0].actions[1]
    assert planned.downtime == pytest.approx(0.5 * 12 / 365.25)
