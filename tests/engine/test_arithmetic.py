import csv
import math
import operator
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_engine.arithmetic import Interval

OPERATIONS = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "sqrt": lambda a, b: a.sqrt(),
}
ends = st.floats(-1e150, 1e150)
pairs = st.tuples(ends, ends).map(sorted)


def steps(value, count, towards):
    for _ in range(count):
        value = math.nextafter(value, towards)
    return value


def test_itf1788_vectors_are_enclosed_within_two_ulp(shared):
    checked = 0
    with (shared / "data" / "itf1788_basic.csv").open() as file:
        for row in csv.DictReader(file):
            if "empty" in row.values():
                continue
            a_lo, a_hi, b_lo, b_hi, low, high = (
                float.fromhex(row[key] or "0")
                for key in ("a_lo", "a_hi", "b_lo", "b_hi", "r_lo", "r_hi")
            )
            if not math.isfinite(high - low) or (row["op"] == "div" and b_lo <= 0 <= b_hi):
                continue
            result = OPERATIONS[row["op"]](Interval(a_lo, a_hi), Interval(b_lo, b_hi))
            assert steps(low, 2, -math.inf) <= result.lo <= low, row
            assert high <= result.hi <= steps(high, 2, math.inf), row
            checked += 1
    assert checked > 400


@pytest.mark.parametrize("name", ["add", "sub", "mul", "div"])
@given(a=pairs, b=pairs)
def test_results_enclose_exact_fractions(name, a, b):
    result = OPERATIONS[name](Interval(*a), Interval(*b))
    if name == "div" and b[0] <= 0 <= b[1]:
        assert (result.lo, result.hi) == (-math.inf, math.inf)
        return
    for x in a:
        for y in b:
            assert (
                float(result.lo) <= OPERATIONS[name](Fraction(x), Fraction(y)) <= float(result.hi)
            )


@given(value=st.floats(0, 1e300), degree=st.integers(1, 50))
def test_roots_enclose_mpmath(value, degree):
    result = Interval(value).root(degree)
    with mpmath.workdps(60):
        assert float(result.lo) <= mpmath.root(value, degree) <= float(result.hi)
    assert result.hi - result.lo <= 1e-12 * result.hi


@pytest.mark.parametrize(
    ("base", "exponent", "expected"),
    [
        ((-2, 3), 2, (0, 9)),
        ((-2, 3), 3, (-8, 27)),
        ((2, 4), -1, (0.25, 0.5)),
        ((-3, -2), 2, (4, 9)),
    ],
)
def test_powers_know_that_their_factors_are_equal(base, exponent, expected):
    result = Interval(*base) ** exponent
    assert (result.lo, result.hi) == pytest.approx(expected)
    assert result.lo <= expected[0] <= expected[1] <= result.hi


def test_arrays_and_numbers_mix_on_either_side():
    result = 1 - np.array([1.0, 2.0]) * Interval([1, 2], [2, 3]) / 2
    assert result.lo == pytest.approx([0, -2])
    assert result.hi == pytest.approx([0.5, -1])
