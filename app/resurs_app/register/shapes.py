"""What a table's words say of its elements' shapes, for which a rule's formula may not hold."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from resurs_app.language import _, say
from resurs_app.language.vocabulary import mentions, without
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.columns import labels
from resurs_app.register.rule import OTHER_SHAPE, PLAIN_SHAPE, RULES, ByRule
from resurs_app.tables.dates import is_date
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table, listed, quoted
from resurs_engine.arrays import Ints

_WORD = re.compile(r"[^\W\d_](?:&?[^\W\d_])+|\b\d:1\b")
_NO_SHAPE = (
    "plain_shape",
    "point",
    "spot",
    "numbering",
    "side",
    "line",
    "unit",
    "bore",
    "harmless",
    "schedule",
)


class Shapes:
    """A description is a cell's words without its numbers. The rule's `shapes` answer them.

    Where the rule has no `shapes`, its author has vouched for all but the well-known other shapes.
    """

    def __init__(self, rule: ByRule, table: Table, owner: Ints, rows: Ints) -> None:
        self._rule, self._answers = rule, rule.shapes or {}
        self._described: dict[int, dict[str, None]] = defaultdict(dict)
        self._asked: dict[str, Message] = {}
        for index in range(len(table.columns)):
            use = table.use(index)
            if use.role == "reading" or (use.titled and use.role != "name"):
                continue
            texts = labels(table, index)
            if use.role != "remark":  # A part may be named on the first of its rows only.
                texts = [*accumulate(texts, _own_or_above)]
            found = {text: _description(text) for text in set(texts) if text}
            # A remark is asked about by itself, and the rule's own column has said it all.
            told = table.columns[index] in rule.columns or use.role == "remark"
            found = {t: d for t, d in found.items() if d and (not told or mentions(d, "shape"))}
            for element, row in zip(owner.tolist(), rows.tolist(), strict=False) if found else ():
                if description := found.get(texts[row] or ""):
                    self._described[element][description] = None

    def rule_of(self, element: int) -> str | None:
        answers = map(self._answers.get, self._described.get(element, ()))
        return next((answer for answer in answers if answer in RULES), None)

    def description(self, element: int) -> str:
        return next(iter(self._described.get(element, ())), "")

    def is_uncovered(self, element: int) -> bool:
        return any(map(self._is_other, self._described.get(element, ())))

    def doubts(self, rules: dict[int, str], names: Sequence[str]) -> Iterator[tuple[int, Message]]:
        """`rules` are those that give these elements their limits, and `names` those of all."""
        open_ = {element: self._open(element, rule) for element, rule in rules.items()}
        plain = [
            description
            for element, own in open_.items()
            for description in own
            if not self._is_other(description)
            if rules[element].endswith("head") or not mentions(description, "head")
        ]
        plain = list(dict.fromkeys(plain))
        for element, own in open_.items():
            if own:
                first = max(own, key=self._is_other)
                if first not in self._asked:
                    alike = [names[other] for other, its in open_.items() if first in its]
                    self._asked[first] = self._question(first, rules[element], plain, alike)
                yield element, self._asked[first]

    def _is_other(self, description: str) -> bool:
        answer = self._answers.get(description)
        worded = mentions(description, "shape") and not (
            self._rule.shapes is not None and mentions(description, "elliptical")
        )
        plate = mentions(description, "tank_plate") and not mentions(description, "plain_shape")
        plate = plate and self._rule.stated.get("rule") == "api_tank"
        return answer == OTHER_SHAPE if answer else worded or plate

    def _open(self, element: int, rule: str) -> list[str]:
        def is_known(description: str) -> bool:
            """A head may as well be conical or flat, unless it says that it is elliptical."""
            head = rule.endswith("head") and mentions(description, "elliptical")
            return not without(description, *_NO_SHAPE, *["head", "elliptical"] * head)

        return [
            own
            for own in self._described.get(element, ())
            if self._is_other(own)
            or (self._rule.shapes is not None and own not in self._answers and not is_known(own))
        ]

    def _question(
        self, description: str, rule: str, plain: Sequence[str], alike: Sequence[str]
    ) -> Message:
        def reply(label: str, value: str, *names: str) -> Reply:
            edits = {(*self._rule.field, "shapes", name): value for name in names or [description]}
            return Reply(label, dict(edits.items()), value=value)

        replies = [reply(say("Keep the rule: {rule}", rule=_(RULES[rule])), PLAIN_SHAPE)]
        words = quoted(description, 40)
        if self._is_other(description):
            code = "other_shape"
            replies[:0] = [least_wall_reply(self._rule, alike)] * all(alike)
            text = say(
                "No rule here covers the shape “{words}”. Give its least wall as its own "
                "structural minimum, under “Limit from a rule”.",
                words=words,
            )
        else:
            code = "unknown_shape"
            text = say(
                "What shape is “{words}”? The rules cover straight pipe, cylinders and elliptical "
                "heads.",
                words=words,
            )
            head = f"{rule.partition('_')[0]}_head"
            replies += [reply(_(RULES[head]), head)] if rule.endswith("shell") else []
            replies.append(reply(_("Another shape"), OTHER_SHAPE))
            if len(plain) > 1 and description in plain:
                label = say("Keep it for all of: {words}", words=listed(plain, 6))
                replies += [reply(label, PLAIN_SHAPE, *plain[:6])]
        return Message(code, text, self._rule.field, tuple(replies), rank=Rank.DOUBT)


def least_wall_reply(rule: ByRule, names: Sequence[str]) -> Reply:
    edits = {(*rule.field, "elements", name, "structural"): "" for name in names}
    return Reply(
        _("Type its least wall…"), dict(edits.items()), prompt=_("Least wall, with its unit")
    )


def _own_or_above(above: str | None, own: str | None) -> str | None:
    return own or above


def _description(text: str) -> str:
    return "" if parse_quantity(text) or is_date(text) else " ".join(_WORD.findall(text))
