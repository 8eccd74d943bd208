"""The interval calculator: a small parser of expressions. Nothing is ever passed to `eval`.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = {"+" | "-"} atom ["^" ["-"] whole number]
atom    = number | name | "sqrt" "(" sum ")" | "(" sum ")" | "[" sum ";" sum "]"
"""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from resurs_app.language import _, formats, say
from resurs_app.messages import UserError
from resurs_app.tables.numbers import parse_number
from resurs_engine.arithmetic import Interval
from resurs_engine.progress import Progress, silent

_NAME = r"[^\W\d]\w*"
_WHOLE_PART = r"[1-9][0-9]{0,2}(?:[ \u00a0][0-9]{3}(?![0-9]))+|[0-9]+|(?=\.[0-9])"
_NUMBER = rf"(?:{_WHOLE_PART})(?:[.,][0-9]+)?(?:[eE][+-]?[0-9]{{1,4}})?"
_TOKEN = re.compile(rf"{_NUMBER}|{_NAME}|\S")
_ASSIGNMENT = re.compile(rf"\s*({_NAME})\s*=(.*)")
_PLAIN_SIGNS = str.maketrans("−–×·÷", "--**/")
_DEEPEST = 50
_LONGEST_LINE = 2000
_HIGHEST_POWER = 1000
_DIGITS = 6


def calculate(text: str, progress: Progress = silent) -> list[str]:
    """A line of output for each line that is not blank: its value, or what is wrong with it."""
    names: dict[str, Interval] = {}
    lines, results = text.splitlines(), []
    for number, line in enumerate(lines, start=1):
        progress(number / len(lines))
        if not line.strip():
            continue
        assignment = _ASSIGNMENT.fullmatch(line)
        name, expression = assignment.groups() if assignment else ("", line)
        try:
            value = evaluate(expression, names)
        except UserError as error:
            names.pop(name, None)
            results.append(say("Line {line}: {problem}", line=number, problem=error.message.text))
        else:
            names[name] = value
            results.append(f"{name or expression.strip()} = {_shown(value)}")
    return results


def evaluate(expression: str, names: Mapping[str, Interval]) -> Interval:
    if len(expression) > _LONGEST_LINE:
        raise _problem(_("The expression is too long or too deeply nested."))
    parser = _Parser(_TOKEN.findall(expression.translate(_PLAIN_SIGNS)), names)
    value = parser.sum()
    parser.expect("")
    return value


class _Parser:
    def __init__(self, tokens: list[str], names: Mapping[str, Interval]) -> None:
        self._tokens = ["", *reversed(tokens)]
        self._names = names
        self._depth = 0

    def sum(self) -> Interval:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _problem(_("The expression is too long or too deeply nested."))
        value = self._product()
        while sign := self._take("+", "-"):
            value = value + self._product() if sign == "+" else value - self._product()
        self._depth -= 1
        return _finite(value)

    def expect(self, token: str) -> None:
        if self._tokens[-1] != token:
            raise self._unexpected()
        self._take(token)

    def _product(self) -> Interval:
        value = self._signed()
        while sign := self._take("*", "/"):
            value = value * self._signed() if sign == "*" else value / _divisor(self._signed())
        return value

    def _signed(self) -> Interval:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign == "-"
        value = self._atom()
        if self._take("^"):
            inverse = self._take("-")
            exponent = parse_number(self._tokens[-1])
            if exponent is None or not exponent.is_integer() or exponent > _HIGHEST_POWER:
                raise _problem(
                    say("A power must be a whole number up to {most}.", most=_HIGHEST_POWER)
                )
            self._tokens.pop()
            value = _divisor(value) ** -int(exponent) if inverse else value ** int(exponent)
        return _finite(-value if negative else value)

    def _atom(self) -> Interval:
        if self._take("("):
            value = self.sum()
            self.expect(")")
            return value
        if self._take("["):
            return self._interval()
        if self._take("sqrt", "√"):
            self.expect("(")
            value = self.sum()
            self.expect(")")
            # Outward rounding alone can carry an exact zero just below it.
            if value.hi < 0 or value.lo < -1e-12 * value.hi:
                raise _problem(_("The square root of a negative number is undefined."))
            return value.sqrt()
        token = self._tokens[-1]
        if re.fullmatch(_NAME, token):
            if token not in self._names:
                raise _problem(
                    say("“{name}” has no value. Give it one on an earlier line.", name=token)
                )
            return self._names[self._tokens.pop()]
        if not token or not re.fullmatch(_NUMBER, token):
            raise self._unexpected()
        return _literal(self._tokens.pop())

    def _interval(self) -> Interval:
        low = self.sum()
        if not self._take(";", ","):
            raise _problem(_("An interval needs two ends with a semicolon between them: [1.5; 2]."))
        high = self.sum()
        self.expect("]")
        if low.lo > high.hi:
            raise _problem(_("The interval runs backwards: put its lower end first."))
        return Interval(low.lo, high.hi)

    def _take(self, *tokens: str) -> str:
        return self._tokens.pop() if self._tokens[-1] and self._tokens[-1] in tokens else ""

    def _unexpected(self) -> UserError:
        if not self._tokens[-1]:
            return _problem(_("The expression ends too soon."))
        return _problem(say("“{text}” does not belong here.", text=self._tokens[-1]))


def _literal(text: str) -> Interval:
    """The floats on either side of a decimal such as 0.1, which no float equals."""
    exact = Decimal("".join(text.split()).replace(",", "."))
    value = float(exact)
    low = value if Decimal(value) <= exact else math.nextafter(value, -math.inf)
    high = value if Decimal(value) >= exact else math.nextafter(value, math.inf)
    return _finite(Interval(low, high))


def _divisor(value: Interval) -> Interval:
    if value.holds(0):
        raise _problem(
            say("The divisor {value} holds zero, so the result has no bound.", value=_shown(value))
        )
    return value


def _finite(value: Interval) -> Interval:
    if not (math.isfinite(value.lo) and math.isfinite(value.hi)):
        raise _problem(_("A number is too large to compute with."))
    return value


def _shown(value: Interval) -> str:
    low, high = formats.down(float(value.lo), _DIGITS), formats.up(float(value.hi), _DIGITS)
    return low if low == high else f"[{low}; {high}]"


def _problem(text: str) -> UserError:
    return UserError("bad_expression", text)
