"""A fleet's sheet with failures, from the start page to the ranking of its units in service."""

from tests.app.methods.test_forecast_learnt import ROWS, history, sheet


def test_the_units_in_service_are_ranked_in_four_actions_and_follow_a_typed_limit(
    newcomer, tmp_path
):
    user, path = newcomer, tmp_path / "pumps.csv"
    rows = [[*row[:4], "failed" if row[4] else ""] for row in ROWS + history("gone", 1000, 500)]
    rows[-1][-1] = "removed"
    path.write_text(sheet("Pump;Hours;Play, mm;Temperature, C;State", rows).replace("|", "\n"))
    user.will_pick(path)
    user.will_import(lambda dialog: user.click_text("It did not fail", dialog))
    user.click(user.window.tabs.overview.start.table_button)
    assert user.answer().startswith(
        "Action is needed for 1 of 3. The shortest life is that of worn"
    )
    assert not user.editor("upper_limit").isVisible()
    user.fill_grid("parameters", "7\n", column=3)
    assert "The worst is worn, with Play at 7.6" in user.answer()
