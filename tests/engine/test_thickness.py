"""The published figures are from secondary sources; docs/methods/limits.md names them."""

import numpy as np
import pytest

from resurs_engine.notices import InputError
from resurs_engine.thickness import (
    FOOT,
    INCH,
    PSI,
    ThicknessInputs,
    outside_diameter,
    required_thickness,
)

PRESSED = ["asme_pipe", "asme_shell", "asme_head", "gost_shell", "gost_head", "gost_pipe"]


def wall(rule, pressure, diameter, stress, joint=1, **more):
    given = {"pressure": pressure, "diameter": diameter, "stress": stress, "joint": joint}
    return required_thickness(ThicknessInputs(rule, **given, **more))


@pytest.mark.parametrize(
    ("result", "published"),
    [
        (wall("asme_shell", 2.455, 2292.35, 138), 20.61),
        (wall("asme_head", 0.69, 2292, 138, height=574.5), 5.713),
        (wall("asme_pipe", 300 * PSI, 4.5 * INCH, 16000 * PSI), 0.04187 * INCH),
        (wall("gost_shell", 0.6, 1200, 140.5, 0.9), 2.854),
        (wall("gost_head", 0.6, 1000, 147), 2.043),
        (wall("gost_pipe", 68.6, 8, 147), 1.5135),
        (wall("api_tank", None, 52 * FOOT, 23600 * PSI, 0.7, height=40 * FOOT), 0.319 * INCH),
        (wall("api_tank", None, 52 * FOOT, 26000 * PSI, 0.7, height=8.33 * FOOT), 0.1 * INCH),
    ],
)
def test_worked_examples(result, published):
    assert result.headline == pytest.approx(published, rel=2e-3)


@pytest.mark.parametrize("rule", PRESSED)
def test_the_least_wall_bears_just_the_pressure_and_is_near_the_boiler_formula(rule):
    random = np.random.default_rng(0)
    for pressure, diameter, stress in random.uniform([1, 100, 100], [4, 3000, 200], (20, 3)):
        result = wall(rule, pressure, diameter, stress, 0.8, allowance=1.5)
        assert result.allowable_pressure(result.headline) == pytest.approx(pressure)
        assert result.allowable_pressure(0.9 * result.headline) < pressure
        assert result.by_formula == pytest.approx(pressure * diameter / (1.6 * stress), rel=0.035)


def test_a_course_at_its_least_wall_bears_just_its_liquid():
    result = wall("api_tank", None, 30_000, 160, 0.85, height=12_000, gravity=0.9)
    assert result.allowable_height(result.headline) == pytest.approx(12_000)
    hoop = 0.9 * 9.81e-6 * (12_000 - FOOT) * 30_000 / 2 / (160 * 0.85)
    assert result.headline == pytest.approx(hoop, rel=2e-3)


@pytest.mark.parametrize(
    ("table", "diameter", "least"),
    [
        ("api574", outside_diameter(4), 0.09 * INCH),
        ("api574", 130, 0.11 * INCH),
        ("gost32388", 219, 2.5),
        ("gost32388", 273, 3),
        ("gost32388", 1020, 4),
    ],
)
def test_a_structural_minimum_is_that_of_the_next_size_up(table, diameter, least):
    result = wall("gost_pipe", 0.1, diameter, 147, structural=table)
    assert (result.headline, result.governing) == (pytest.approx(least), "structural")


@pytest.mark.parametrize(
    ("arguments", "more", "field"),
    [
        (("asme_shell", 54, 200, 138), {}, "pressure"),
        (("gost_shell", 30, 1000, 138), {}, "pressure"),
        (("asme_head", 0.1, 2000, 138), {}, "pressure"),
        (("gost_head", 1, 1000, 138), {"height": 150}, "height"),
        (("gost_shell", 1, 1000, 138, None), {}, "joint"),
        (("gost_shell", 1, 1000, 138, 85), {}, "joint"),
        (("asme_pipe", 1, 100, 20_000), {}, "stress"),
        (("asme_pipe", 1, 900, 138), {"structural": "api574"}, "diameter"),
        (("api_tank", None, 52, 160), {"height": 9000}, "diameter"),
    ],
)
def test_what_a_formula_does_not_cover_is_refused_at_its_field(arguments, more, field):
    with pytest.raises(InputError) as caught:
        wall(*arguments, **more)
    assert caught.value.notice.field == (field,)
