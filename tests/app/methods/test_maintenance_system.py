import datetime
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from resurs_app.forms import arrangement
from resurs_app.forms.field import Reading, Unreadable
from resurs_app.forms.timed import Duration, Rate
from resurs_app.language.catalog import set_language
from resurs_app.language.time_units import TIME_UNITS, YEAR
from resurs_app.messages import UserError
from resurs_app.methods.maintenance.actions import ACTIONS, action_title
from resurs_app.methods.maintenance.cards import followed
from resurs_app.presentation.block_diagram import block_diagram
from resurs_app.presentation.chart import Bars
from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values
from resurs_app.project.intake import Intake
from resurs_engine.maintenance import Group
from tests.app.intake import answered, project_of, roles, taken
from tests.app.stations import RATES, card, log_rows, log_text, station


def run(entry, **project):
    return run_analysis(project, entry, Path())


def lives(outcome):
    """Years of running from new to the limit, by the fit."""
    fits = {own["name"]: own["fitted"] for own in outcome.record()["subsystems"]}
    return {name: fit["half_wear_time"] * 2 ** (1 / fit["exponent"]) for name, fit in fits.items()}


def alone(*cards, **more):
    return station(subsystems=list(cards), system=None, stoppage_cost=None, **more)


@pytest.fixture(scope="module")
def planned():
    return run(station())


def test_each_subsystem_learns_from_its_own_units():
    outcome = run(alone(*(card(name, exponent=1) for name in RATES)))
    assert lives(outcome) == pytest.approx({n: 1 / rate for n, rate in RATES.items()}, rel=0.05)
    today = {unit["name"]: unit["wear"] for unit in outcome.record()["units"]}
    assert today == pytest.approx({name: 3 * rate for name, rate in RATES.items()})


def test_pumps_that_took_turns_wear_on_duty_as_both_did_together(planned):
    assert lives(planned)["Pump 2"] == pytest.approx(1 / (0.29 + 0.21), rel=0.07)
    (told,) = (own.text for own in planned.warnings if own.code == "running_shares")
    assert "Pump 1 — 58 %" in " ".join(told.split())
    typed = [{**own, "running_share": 1} for own in station()["subsystems"]]
    assert lives(run(station(subsystems=typed)))["Pump 2"] == pytest.approx(4, rel=0.1)


def test_the_table_says_who_what_and_when(planned):
    pump, valve, spare = sorted(planned.record()["units"], key=lambda own: own["name"] == "Pump 2")
    assert (pump["action"], pump["date"]) == ("planned replacement", datetime.date(2026, 1, 15))
    threshold = planned.record()["subsystems"][2]["policy"][0]["to"]
    assert valve["time"] == pytest.approx((threshold - 0.24) / 0.08, rel=0.15)
    assert (valve["date"].month, valve["date"].day) in ((1, 15), (7, 15))
    assert spare["date"] is None
    actions = {name: own.action.value for name, own in planned.verdicts().items()}
    assert actions == {"Pump 1": "act", "Pump 2": "inspect", "Gate valve": "inspect"}
    assert sum(own["stoppage_share"] for own in planned.record()["subsystems"]) == pytest.approx(1)


@pytest.mark.parametrize("name", RATES)
@pytest.mark.parametrize("last", [[1.02, 0], [None, 1]], ids=["past its limit", "failed"])
def test_a_spent_unit_never_passes_whoever_backs_it_up(name, last):
    rows = [*([*row, 0] for row in log_rows(quarters=5)), [name, "2024-02-01", *last]]
    records = {"columns": ["unit", "time", "reading", "failed"], "rows": rows}
    cards = [card(own, half_wear_time=9, pace_cv=0.1) for own in RATES]
    outcome = run(
        station(records=records, subsystems=cards, states=12, system={"of": [*RATES], "needs": 1})
    )
    assert outcome.verdict.status == outcome.verdicts()[name].status == "spent"
    first = outcome.answer.figures()[0].rows[0]
    assert (first[0], first[-1]) == (name, "now")


def test_readings_older_than_the_period_are_to_be_taken_again():
    rows = log_rows({"Gate valve": 0.08})
    outcome = run(alone(card("Gate valve"), rows=rows), date="2026-12-01")
    assert outcome.verdict.action == "measure"
    assert outcome.verdict.next_inspection_date == datetime.date(2026, 7, 15)


def test_a_unit_that_no_subsystem_has_is_asked_about():
    entry = alone(card("Pump 1"), card("Gate valve"))
    (asked,) = run(entry).errors
    assert "“Pump 2”" in asked.text
    added, left = (with_values(entry, reply.edits) for reply in asked.replies)
    assert added["subsystems"][2]["units"] == ["Pump 2"]
    assert "units_left_out" in [own.code for own in run(left).warnings]


def test_a_station_log_on_each_card_is_doubted_and_in_a_system_divided():
    log, scale = station()["records"], {"new_value": 0, "limit": 1, "exponent": 1}
    cards = [card(name, records=log, **scale) for name in ("Pump", "Gate valve")]
    entry = alone(*cards, records=None)
    mixed = run(entry)
    assert lives(mixed)["Pump"] == lives(mixed)["Gate valve"]  # as released
    assert all(own.action in ("act", "measure") for own in mixed.verdicts().values())
    for doubt in (own for own in mixed.warnings if own.code == "whose_units"):
        entry = with_values(entry, doubt.replies[0].edits)
    expected = pytest.approx({"Pump": 4, "Gate valve": 12.5}, rel=0.07)
    assert lives(run(entry)) == expected
    assert (
        lives(run({**alone(*cards, records=None), "system": {"of": ["Pump", "Gate valve"]}}))
        == expected
    )


@pytest.mark.parametrize(
    ("edits", "code"),
    [
        ({("system", "of"): ["Pump 1", "Pump 2"]}, "not_in_system"),
        ({("system", "of", 0): "Valve"}, "unknown_member"),
        ({("system", "of", 0): "Pump 1"}, "member_repeated"),
        ({("system", "needs"): 3}, "bad_needs"),
        ({("system", "needs"): 1.5}, "bad_value"),
        ({("system", "standby"): True}, "nothing_on_standby"),
        ({("system", "of", 1, "of"): []}, "empty_group"),
        ({("stoppage_cost",): -1}, "negative"),
        ({("stoppage_cost",): "5 / fortnight"}, "bad_value"),
        ({("subsystems", 1, "like"): "Pump 9"}, "bad_like"),
        ({("subsystems", 0, "like"): "Pump 2"}, "bad_like"),
        ({("subsystems", 1, "units"): "Pump 9"}, "unknown_unit"),
        ({("subsystems", 1, "units"): "Pump 1"}, "unit_twice"),
        ({("subsystems", 1, "running_share"): 0}, "bad_value"),
        ({("subsystems", 0, "actions", 2, "downtime"): "8 months"}, "downtime_too_long"),
    ],
)
def test_what_is_not_understood_stops_the_answer(edits, code):
    assert run(with_values(station(), edits)).errors[0].code == code


def test_a_misspelt_key_of_a_group_is_refused():
    field = arrangement.Arrangement("system", "", "", over="", implied_by="")
    with pytest.raises(UserError, match="standbye"):
        field.check_keys({"of": ["V", {"of": ["A", "B"], "standbye": True}]})


def test_the_plan_is_the_same_in_any_unit_of_time_and_fits_a_calendar():
    def record(unit, per_year):
        cards = [card(name, half_wear_time=2.3 * per_year) for name in "AB"]
        entry = station(records=None, subsystems=cards, system={"of": ["A", "B"], "needs": 1})
        found = run(
            {**entry, "time_unit": unit, "period": [0.3 * per_year, 0.8 * per_year]}
        ).record()
        return 12 * found["period"] / per_year, found["income"] * per_year

    months, income = record("year", 1)
    assert months == pytest.approx(round(months))
    assert record("day", 365.25) == pytest.approx((months, income), rel=1e-6)


@pytest.mark.parametrize(
    ("language", "typed", "hours"),
    [
        ("en", "8", 8),
        ("en", "2d", 48),
        ("ru", "1,5 сут.", 36),
        ("uk", "8 год", 8),
        ("ru", "1 год", 8766),
        ("uk", "2 тижні", 336),
    ],
)
def test_a_downtime_keeps_its_meaning_in_every_language(language, typed, hours):
    field = Duration("downtime", "", "").in_unit(YEAR)
    set_language(language)
    stored = field.stored(typed)
    for other in ("en", "ru", "uk"):
        set_language(other)
        assert field.stored(field.text(stored)) == stored
        value = field.read(stored, (), Reading(Path()))
        assert value.amount * value.units_in(TIME_UNITS["hour"]) == pytest.approx(hours)


def test_a_time_that_can_be_read_two_ways_is_never_guessed():
    rate = Rate("loss", "", "")
    with pytest.raises(Unreadable):
        rate.read("500 / год", (), Reading(Path()))
    with pytest.raises(Unreadable) as asked:
        rate.read(rate.in_unit(YEAR).stored("12,000"), (), Reading(Path()))
    assert [reply.edits[()] for reply in asked.value.replies] == ["12 / hour", "12000 / hour"]
    assert rate.in_unit(TIME_UNITS["km"]).stored("7") == 7
    assert (
        run(
            station(
                records=None, time_unit="km", subsystems=[card("A", half_wear_time=9)], system=None
            )
        )
        .errors[0]
        .field[-1]
        == "downtime"
    )


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_the_usual_actions_are_translated_and_distinct_also_in_an_error(language):
    set_language(language)
    titles = [action_title(preset.label) for preset in ACTIONS.presets]
    assert len(set(titles)) == len(titles)
    assert not any(title.isascii() for title in titles)
    unpriced = {("subsystems", 0, "actions", 1): {"name": "service", "removes": 0.3}}
    assert f"Pump 1, {titles[1]}, " in run(with_values(station(), unpriced)).errors[0].text


def test_a_subsystem_keeps_what_it_took_from_one_that_is_deleted():
    before = station()
    after = followed(before, {**before, "subsystems": before["subsystems"][1:]})
    assert after["subsystems"][0] == card("Pump 2")
    assert after["system"] == {"of": ["Gate valve", "Pump 2"]}


WIDE = "Date;Compressor K-1;Compressor K-2;Cooling fan\n" + "\n".join(
    f"01.0{month}.2025;0,{month};0,{month + 1};0,0{month}" for month in range(1, 7)
)


@pytest.mark.parametrize(
    ("text", "method", "names"),
    [
        (log_text(), "maintenance", [*RATES]),
        (WIDE, "maintenance", ["Compressor K-1", "Compressor K-2", "Cooling fan"]),
        (log_text({"Pump 1": 0.2, "Pump 2": 0.1}), "trend", None),
        (log_text({"North": 0.2, "South": 0.1}), "trend", None),
        (log_text(heading="Unit,Date,Wall thickness (mm)"), "trend", None),
        (log_text(heading="Unit,Date,Repair cost"), "cost", None),
    ],
    ids=["long", "wide", "one kind", "no machines", "walls", "a ledger"],
)
def test_only_a_log_of_unlike_machines_is_proposed_as_a_plan(text, method, names):
    (entry,) = Intake({"analyses": []}, text).read().applied()["analyses"]
    assert entry["method"] == method
    assert [own["name"] for own in entry.get("subsystems", ())] == (names or [])


def random_group(names, random):
    if len(names) == 1:
        return names[0]
    cuts = np.unique(random.integers(1, len(names), 3))
    members = [random_group(own.tolist(), random) for own in np.split(np.array(names), cuts)]
    needs = int(random.integers(1, len(members) + 1))
    return Group(members, needs=needs, standby=needs < len(members) and random.random() < 0.5)


@pytest.mark.parametrize("seed", range(10))
def test_the_diagram_shows_every_block_once_and_none_over_another(seed):
    system = random_group([f"u{n}" for n in range(2 + 2 * seed)], np.random.default_rng(seed))
    (panel,) = block_diagram(system).panels
    bars = [mark for mark in panel.marks if isinstance(mark, Bars)]
    boxes = [box for own in bars for box in zip(own.texts, own.y, own.start, own.end, strict=True)]
    blocks = [box for box in boxes if box[3] > box[2]]
    assert sorted(box[0] for box in blocks) == sorted(system.names)
    for (_a, y, start, end), (_b, other_y, other_start, other_end) in combinations(blocks, 2):
        assert abs(y - other_y) > 0.99 or end < other_start or other_end < start
    assert all(0 < y < panel.y.limits[0] and end < panel.x.limits[1] for _n, y, _s, end in boxes)
    assert arrangement.stored_form(
        arrangement.arranged(arrangement.stored_form(system), system.names)
    ) == arrangement.stored_form(system)


def test_a_spare_that_never_ran_does_not_slow_the_wear_of_its_twin():
    outcome = run(station(log_rows({**RATES, "Pump 2": 0.0})))
    assert lives(outcome)["Pump 2"] == pytest.approx(1 / 0.29, rel=0.07)


def test_a_unit_whose_wear_has_run_away_is_timed_by_its_last_step():
    rows = log_rows()
    rows[-2][2], rows[-1][2] = 0.45, 0.75  # 0.3 in a quarter, for a valve that took 0.02
    outcome = run(station(rows, period=1))
    (valve,) = (own for own in outcome.record()["units"] if own["name"] == "Gate valve")
    assert valve["time"] <= 0.25 * 0.25 / 0.3 + 0.01
    assert "Gate valve" in outcome.answer.sentence()


def test_one_reading_when_new_is_not_taken_for_parts_of_another_size():
    sizes = {"Pump 1": (60, 20), "Pump 2": (60, 20), "Gate valve": (10, 4)}
    rows = [[n, day, sizes[n][0] - 10 * wear, sizes[n][1]] for n, day, wear in log_rows()]
    records = {"columns": ["unit", "time", "reading", "lower limit"], "rows": rows}
    entry = station(records=records, new_value=60, limit=None)
    (doubt,) = (own for own in run(entry).warnings if own.code == "not_its_new_value")
    outcome = run(with_values(entry, doubt.replies[0].typed("10").edits))
    assert lives(outcome)["Gate valve"] == pytest.approx(0.6 / RATES["Gate valve"], rel=0.2)


def test_a_standby_unit_that_has_been_wearing_is_asked_about():
    entry = station(log_rows({"Pump 1": 0.04, "Pump 2": 0.31, "Gate valve": 0.08}))
    outcome = run_analysis({}, entry, Path())
    (doubt,) = (own for own in outcome.warnings if own.code == "on_duty")
    on_duty, waiting = (
        run_analysis({}, with_values(entry, reply.edits), Path()) for reply in doubt.replies
    )
    assert outcome.verdicts()["Pump 1"].action == "measure"
    assert on_duty.verdicts()["Pump 2"].action == "act"
    assert waiting.answer.sentence().startswith("Now: Pump 2")
    assert "on_duty" not in [own.code for own in (*on_duty.warnings, *waiting.warnings)]


def test_a_short_log_is_not_given_a_period_longer_than_itself():
    entry = station(log_rows({"Pump 1": 0.2, "Pump 2": 0.2, "Gate valve": 0.2}, 4), period=None)
    outcome = run_analysis({}, {**entry, "inspection_cost": 500}, Path())
    assert outcome.record()["period"] == pytest.approx(0.75)
    assert "period_of_records" in [own.code for own in outcome.warnings]


def test_names_that_are_joined_make_one_subsystem():
    text = log_text().replace("Gate valve,2025", "gate valve,2025")
    project = project_of(answered(taken(text, method="maintenance"), "same"))
    assert [card["name"] for card in project["analyses"][0]["subsystems"]] == [*RATES]


def test_a_machines_hour_meter_is_not_the_age_of_its_parts():
    def planned(start):
        rows = [["Pump", start + 500 * n, 0.01 + 0.07 * n + 0.004 * (n % 2)] for n in range(10)]
        entry = station(rows, period=None, system=None, subsystems=[card("Pump")])
        return run_analysis({"time_unit": "hour"}, entry, Path()).record()

    metered, from_zero = planned(30_500), planned(0)
    assert metered["units"][0]["time"] < (1 - 0.644) / 0.07 * 500
    assert metered["income"] == pytest.approx(from_zero["income"], rel=0.1)


def test_a_worn_pump_that_takes_turns_is_not_left_as_a_reserve():
    entry = station(log_rows({"Pump 1": 0.27, "Pump 2": 0.29, "Gate valve": 0.08}))
    assert run_analysis({}, entry, Path()).verdicts()["Pump 2"].action == "act"


def test_running_hours_beside_a_date_are_not_the_wear():
    rows = "2025-01-15;Pump A;12000;0.31|2025-07-15;Pump A;15100;0.45|2026-01-15;Pump A;18300;0.6"
    intake = taken(f"Date;Unit;Run hours;Clearance mm|{rows}", method="maintenance")
    assert [name for name, role in roles(intake).items() if role == "reading"] == ["Clearance mm"]
