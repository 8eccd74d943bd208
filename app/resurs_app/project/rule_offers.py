"""What a table offers towards a rule for its limit, and what the rule as typed would give."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from resurs_app.analysis.rating import Rating
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.forms import Entry
from resurs_app.forms.table import column_names
from resurs_app.language import _
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.guess.headings import input_of
from resurs_app.messages import Message
from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_value
from resurs_app.register.cells.units import unit_named
from resurs_app.register.rule import INPUTS
from resurs_app.register.rule_rivals import BORE
from resurs_app.tables.numbers import parse_number

_TABLES = {"gost": "gost32388", "asme": "api574"}


@dataclass(frozen=True)
class Tried:
    """For each element, the least wall or what stands in its way.

    The replies to the `questions` edit the analysis within the rule.
    """

    elements: dict[str, Rating | Message | None]
    problem: Message | None
    caution: str = ""
    questions: Sequence[Message] = ()


def first_rule(entry: Entry, limit: Any) -> dict[str, Any]:
    """With the columns that are headed as its inputs, and any that held the `limit` before."""
    rule: dict[str, Any] = {"rule": "", "shapes": {}}
    for key in ("pressure", "diameter", "stress", "joint", "nps", "gravity"):
        found = [name for name in column_names(entry) if mentions(name, key)]
        found = found or [name for name in column_names(entry) if input_of(name) == key]
        found = found or [
            n for n in column_names(entry) if key == "diameter" and mentions(n, "radius")
        ]
        found = [name for name in found if mentions(name, "design")] or found
        rule |= {key: found[0]} if len(found) == 1 else {}
    return rule | ({"typed": limit} if isinstance(limit, str) and limit.strip() else {})


def is_in_inches(parameter: Entry) -> bool:
    return unit_named(str(parameter.get("unit") or "")) in ("in", "mil")


def lacks_gravity(rule: Entry) -> bool:
    """A file may leave it to the default of 1. The window asks, since acid is twice as heavy."""
    return rule.get("rule") == "api_tank" and rule.get("gravity") in (None, "")


def bare_inputs(rule: Entry, parameter: Entry) -> list[str]:
    """The keys of numbers that would count in mm or MPa, beside a wall in inches."""
    if not is_in_inches(parameter):
        return []
    return [
        key
        for own in (rule, *rule.get("elements", {}).values())
        for key, value in own.items()
        if key in INPUTS and INPUTS[key].unit and parse_number(str(value))
    ]


def with_parts(rule: Entry, names: list[str]) -> Entry:
    """A pipe's least wall, and a vessel's heads and nozzles, for the user to see and correct."""
    code, _gap, shape = str(rule.get("rule")).partition("_")
    if shape == "pipe" and rule.get("structural") in (None, *_TABLES.values()):
        return {**rule, "structural": _TABLES[code]}
    if shape != "shell":
        return rule
    elements = dict(rule.get("elements", {}))
    for name in names:
        own = dict(elements.get(name, {}))
        if bore := BORE.search(name):
            own = {"diameter": " ".join([bore[1], _("mm")]), **own}
            if own.get("structural") in (None, *_TABLES.values()):
                own["structural"] = _TABLES[code]
        elif mentions(name, "head") and str(own.get("rule", "head")).endswith("head"):
            own["rule"] = f"{code}_head"
        elements |= {name: own} if own else {}
    return {**rule, "elements": elements} if elements else rule


def tried(project: Entry, entry: Entry, position: int, rule: Entry, folder: Path) -> Tried:
    """`position` is the parameter's. While the rule fails, a limit of 0 finds the elements."""
    place = "parameters", position, "lower_limit"

    def run(limit: object) -> Any:
        changed = with_value(entry, place, limit)
        return run_analysis(project, changed, folder)

    outcome = run(rule)
    problem = outcome.errors[0] if outcome.errors else None
    answer = (run(0) if problem else outcome).answer
    doubts = [own for own in outcome.warnings if own.field == place]
    questions = [own for own in doubts if own.code == "unknown_shape"]
    caution = next((own.text for own in doubts if own not in questions), "")
    if isinstance(answer, SurveyAnswer):
        rows = sorted(answer.rows, key=lambda row: row.element)
        found = {row.name: None if problem else row.rating or row.error for row in rows}
    else:
        found = {"": answer.rating} if answer and answer.rating else {}
    return Tried(found, problem, caution, questions)
