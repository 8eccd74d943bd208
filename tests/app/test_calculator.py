from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.calculator import calculate, evaluate
from resurs_app.language.catalog import set_language


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("12*[0.08; 0.23]/([0.31; 0.36]-[0.08; 0.23])", "[3.42857; 34.5]"),
        ("sqrt([4; 9]) + 0,5", "[2.5; 3.5]"),
        ("-2^2 + 10/4/5", "-3.5"),
        ("[-2; 3]^2", "[0; 9]"),
        ("2 − 3 × [1, 2]", "[-4; -1]"),
        ("1 250 * 1e-3", "1.25"),
        ("1/3", "[0.333333; 0.333334]"),
    ],
)
def test_expressions(expression, shown):
    assert calculate(expression) == [f"{expression} = {shown}"]


def test_names_carry_to_later_lines_but_a_failed_one_does_not():
    lines = calculate("срок = [1; 2]\n\nсрок * 3\nсрок = 1/0\nсрок")
    assert lines[:2] == ["срок = [1; 2]", "срок * 3 = [3; 6]"]
    assert lines[3].startswith("Line 5: “срок” has no value")


def test_results_use_the_local_decimal_mark():
    set_language("ru")
    assert calculate("x = [1.5; 2]") == ["x = [1,5; 2]"]


def test_decimals_are_enclosed_exactly():
    result = evaluate("0.1 + 0.2", {})
    assert float(result.lo) <= Fraction(3, 10) <= float(result.hi)


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("1/[-1; 1]", "holds zero"),
        ("[2; 1]", "backwards"),
        ("[1,2]", "semicolon"),
        ("sqrt([-1; 4])", "negative"),
        ("2 +", "ends too soon"),
        ("2 3", "“3” does not belong"),
        ("__import__('os')", "has no value"),
        ("1e999", "too large"),
        ("9^999^999", "too large"),
        ("(" * 500 + "1" + ")" * 500, "too deeply nested"),
    ],
)
def test_faults_get_a_sentence(expression, words):
    assert words in calculate(expression)[0]


@given(st.text("0123456789.,;[]()+-*/^e =xsqrt\n", max_size=40) | st.text(max_size=20))
def test_any_text_gets_one_line_for_each_of_its_own(text):
    assert len(calculate(text)) == sum(bool(line.strip()) for line in text.splitlines())
