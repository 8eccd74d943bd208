"""What a table says against a rule's inputs: a harsher value, a jacket, another steel."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.language.vocabulary import mentions, pattern, without
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.cells.units import conversion, stated_unit
from resurs_app.register.columns import FromColumn, labels
from resurs_app.register.faults import question
from resurs_app.register.rule import INPUTS, ByRule
from resurs_app.register.shapes import least_wall_reply
from resurs_app.tables.data_or_words import is_word
from resurs_app.tables.dates import parse_year
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed, quoted
from resurs_app.tables.units import known_unit, split_unit
from resurs_app.tables.uses import NAMING
from resurs_app.tables.written import parse_written
from resurs_engine.arrays import Floats, Ints
from resurs_engine.notices import InputError
from resurs_engine.thickness import INCH, ThicknessResult, outside_diameter, size_of_bore

# An outside diameter is rightly greater than an inside one.
_SLACK = {"diameter": 1.15}
_JOINTS = (0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1)  # under any heading
_USUAL_SLACK = 1.01
_STRENGTHS = ("stress", "joint")
_DESIGN = ("pressure", *_STRENGTHS)
_MORE = N_("{input}: the column “{column}” gives more than the rule has used. Which is right?")
_LESS = N_("{input}: the column “{column}” gives less than the rule has used. Which is right?")
BORE = re.compile(rf"(?<![^\W\d]){pattern('bore')}\s*(\d{{2,4}})\b", re.IGNORECASE)
NOMINAL = "diameters of pipes"
_ROUNDED = 1.01
_OUTER = "outer pressure"
_HEIGHT = "height of liquid"
_COURSE = 3700  # mm; the widest plate
_THINNER = 0.8
_WIDEST = 4  # times the diameter that is used
_WIDTH = re.compile(r"(?<![\d.,/№#-])(\d{1,5}(?:[.,]\d+)?)(?![\d/-]) ?([\"″]|[^\W\d]+)?")
_SIGN = re.compile(r"[Øø⌀∅]|\b[DД][^\W\d]{0,4}[ =]*\d")
_MOST_PRESSURE = 60  # MPa; more is a stress
_SIZE = re.compile(
    r"(?<![\d.,])(\d{2,4}(?:[.,]\d+)?) ?[xх×*] ?\d{1,2}(?:[.,]\d+)?(?!\d)", re.IGNORECASE
)


def sized_diameters(texts: Sequence[str | None], bores: bool = True) -> Floats:
    """The greatest of sizes such as 219×8 and, with `bores`, DN 200, in mm; NaN for other cells."""

    def greatest(text: str) -> float:
        sizes = [parse_number(size) or 0.0 for size in _SIZE.findall(text)]
        for bore in BORE.findall(text) if bores else ():
            with suppress(InputError):
                sizes.append(outside_diameter(size_of_bore(int(bore))))
        return max(sizes, default=math.nan)

    found = {text: greatest(text or "") for text in set(texts)}
    return np.array([found[text] for text in texts])


def pipe_sizes(texts: Sequence[str | None]) -> Floats:
    """Nominal sizes that may be fractions, such as 3/4 and 1-1/2."""
    found = {text: parse_written((text or "").rstrip('"″'), in_inches=True) for text in set(texts)}
    return np.array([own.low if (own := found[text]) else math.nan for text in texts])


def outside_of_nominal(diameter: float) -> float:
    """Where so many mm are just a DN or an NPS, that pipe's outside diameter; else the same."""
    inches = round(diameter / INCH, 6)
    is_bore = diameter % 5 == 0 or diameter == 32
    with suppress(InputError):
        outside = outside_diameter(size_of_bore(diameter) if is_bore and inches % 0.25 else inches)
        return outside if outside > _ROUNDED * diameter else diameter
    return diameter


def is_radius(table: Table, column: str) -> bool:
    meant = table.meanings.get(f"{column}: width")
    return meant == "radius" if meant else mentions(column, "radius")


def unnamed_diameters(
    rule: ByRule, table: Table, results: Sequence[ThicknessResult | None]
) -> Iterator[tuple[int, Message]]:
    """By reading: a radius taken for the diameter would halve the limit.

    Where the rule has no `shapes`, its author has vouched for its columns.
    """
    given = rule.stated.get("diameter")
    if not isinstance(given, FromColumn) or rule.shapes is None:
        return
    name, subject = given.name, f"{given.name}: width"
    texts = labels(table, table.columns.index(name)) if name in table.columns else []
    rest = without(split_unit(name)[0], "inside", "outside")
    told = mentions(name, "diameter", "radius", "bore", "size") or rest in ("", "d", "д")
    if told or subject in table.meanings or (sized_diameters(texts) > 0).any():
        return
    text = say("Does the column “{column}” hold diameters or radii?", column=quoted(name))
    doubt = Message("radius_in_doubt", text, rule.field, rank=Rank.DOUBT)
    asked = question(doubt, table, subject, {"diameter": _("Diameters"), "radius": _("Radii")})
    yield from ((reading, asked) for reading, own in enumerate(results) if own)


def nominal_diameters(
    rule: ByRule, table: Table, results: Sequence[ThicknessResult | None]
) -> Iterator[tuple[int, Message]]:
    """By reading: pipes whose diameters may be nominal sizes, which are less than the outside."""
    given = rule.stated.get("diameter")
    if NOMINAL in table.meanings or (
        isinstance(given, FromColumn) and mentions(given.name, "outside")
    ):
        return
    sizes = {
        reading: own.inputs.diameter or 0.0
        for reading, own in enumerate(results)
        if own and own.inputs.rule.endswith("pipe")
    }
    usual = set(sizes.values())
    nominal = {size for size in usual if outside_of_nominal(size) > size}
    # Among true outside diameters, a few are round by chance.
    if given is None or not nominal or 3 * len(nominal) < len(usual):
        return
    text = _(
        "The pipes' diameters look like nominal sizes, NPS or DN. The formula needs the outside "
        "diameter, which is greater. Which are they?"
    )
    answers = {"nominal": _("Nominal sizes"), "outside": _("Outside diameters")}
    doubt = question(
        Message("nominal_sizes", text, rule.field, rank=Rank.DOUBT), table, NOMINAL, answers
    )
    yield from ((reading, doubt) for reading, size in sizes.items() if size in nominal)


def rival_inputs(
    rule: ByRule, table: Table, rows: Ints, results: Sequence[ThicknessResult | None]
) -> Iterator[tuple[int, Message]]:
    """By reading."""
    piping = all(own.inputs.rule.endswith("pipe") for own in results if own)
    for index in table.having("unknown", "unused", "input", "name", "spot", "remark"):
        name = table.columns[index]
        offers = [] if name in rule.columns else [("diameter", _widths(table, index), True)]
        if table.uses[index].role != "remark":
            offers += [(*own, False) for own in _offered(table, index, piping)]
        for key, values, worded in offers:
            # A value typed for an element must not hide what its column says, now or next year.
            if name in rule.columns and (
                key not in _DESIGN or rule.stated.get(key) != FromColumn(name)
            ):
                continue
            used = np.array([_used(own, key) for own in results])
            if key == "height":  # The sheet gives that above the tank's bottom.
                used = np.where(np.isnan(used), used, np.fmax.reduce(used))
            with np.errstate(all="ignore"):
                ratios = (values[rows] / used) ** (-1 if key in _STRENGTHS else 1)
            # A far greater number among words is sooner a length or a serial number.
            near = ratios < _WIDEST if worded else True
            harsher = np.flatnonzero((ratios > _SLACK.get(key, _USUAL_SLACK)) & near).tolist()
            if not harsher:
                continue
            # An answer about last year's value says nothing of this year's.
            row = rows[max(harsher, key=lambda reading: ratios[reading])]
            cell = str(labels(table, index)[row])
            subject = f"{name}, {cell}: typed"
            if subject not in table.meanings:
                doubt = _question(rule, table, name, key, subject)
                if worded:
                    doubt = _about_width(doubt, cell)
                yield from ((reading, doubt) for reading in harsher)


def _used(result: ThicknessResult | None, key: str) -> float:
    if result is None or (key in ("height", "gravity") and result.inputs.rule != "api_tank"):
        return math.nan
    return getattr(result.inputs, key) or math.nan


def other_materials(
    rule: ByRule, table: Table, results: Sequence[ThicknessResult | None]
) -> Iterator[tuple[int, Message]]:
    """By reading: those of several materials that are all given one allowable stress."""
    stresses = {own.inputs.stress for own in results if own}
    for index in table.having("unknown", "unused") if len(stresses) == 1 and all(stresses) else ():
        name, texts = table.columns[index], labels(table, index)
        kinds = dict.fromkeys(filter(None, texts))
        if len(kinds) > 1 and mentions(name, "material") and f"{name}: typed" not in table.meanings:
            text = say(
                "The materials differ ({materials}), but all have one allowable stress. Give each "
                "its own, under “Limit from a rule”, unless it is that of the weakest.",
                materials=listed(list(kinds), 4),
            )
            doubt = Message("one_stress", text, rule.field, rank=Rank.DOUBT)
            asked = question(doubt, table, f"{name}: typed", {"keep": _("Keep the rule's")})
            yield from ((reading, asked) for reading, own in enumerate(results) if own)


def nozzle_necks(
    rule: ByRule, table: Table, results: Sequence[ThicknessResult | None], names: Sequence[str]
) -> Iterator[tuple[int, Message]]:
    """By reading: under ASME, a nozzle's neck needs more than its own pressure asks for."""
    shells = {n: own for n, own in enumerate(results) if own and own.inputs.rule.startswith("asme")}
    vessels = [own for own in shells.values() if own.inputs.rule != "asme_pipe"]
    if rule.shapes is None or not vessels:
        return
    widest = max(own.inputs.diameter or 0 for own in vessels)
    text = _(
        "It is far narrower than the vessel. If it is a nozzle, its neck has a least wall of its "
        "own (ASME UG-45), which no rule here gives."
    )
    for reading, own in shells.items():
        name = names[reading]
        typed = isinstance(rule.elements.get(name, {}).get("structural", ""), float | FromColumn)
        narrow = 2 * (own.inputs.diameter or widest) < widest
        if narrow and not typed and (subject := f"{name}: neck") not in table.meanings:
            doubt = Message("nozzle_neck", text, rule.field, rank=Rank.DOUBT)
            asked = question(doubt, table, subject, {"keep": _("It is no nozzle")})
            yield reading, replace(asked, replies=(least_wall_reply(rule, [name]), *asked.replies))


def odd_heights(
    rule: ByRule, table: Table, results: Sequence[ThicknessResult | None], walls: Floats
) -> Iterator[tuple[int, Message]]:
    """By reading: a course's own height, or its elevation, given for that of the liquid."""
    tanks = {
        n: own.inputs for n, own in enumerate(results) if own and own.inputs.rule == "api_tank"
    }
    if not tanks or _HEIGHT in table.meanings:
        return
    heights, own = np.array([inputs.height for inputs in tanks.values()]), walls[list(tanks)]
    top, width = heights.max(), max(inputs.diameter or 0 for inputs in tanks.values())
    shallow = top <= _COURSE and width > 2 * top
    if shallow or np.fmax.reduce(own[heights == top]) < _THINNER * np.fmax.reduce(own):
        text = _(
            "The height must be that of the liquid above each course's foot, and is greatest for "
            "the lowest course. These look like the courses' own heights or their elevations."
        )
        doubt = Message("odd_heights", text, rule.field, rank=Rank.DOUBT)
        asked = question(doubt, table, _HEIGHT, {"keep": _("They are right")})
        yield from ((reading, asked) for reading in tanks)


def outer_pressure(rule: ByRule, table: Table) -> Message | None:
    """A wall under a jacket or a vacuum buckles long before these formulas fail it."""
    worded = table.having("unknown", "unused", "name", "spot")
    texts = [*table.columns, *(text for i in worded for text in set(labels(table, i)) if text)]
    found = min((text for text in texts if mentions(text, "outer_pressure")), default=None)
    if found is None or _OUTER in table.meanings:
        return None
    text = say(
        "The table mentions “{words}”, but the rules cover internal pressure only. Type the limit "
        "of each wall that is pressed from outside. Do the others bear internal pressure alone?",
        words=quoted(found, 40),
    )
    doubt = Message("outer_pressure", text, rule.field, rank=Rank.DOUBT)
    return question(doubt, table, _OUTER, {"keep": _("Keep the rule's")})


def _offered(table: Table, index: int, piping: bool) -> Iterator[tuple[str, Floats]]:
    name, unit, texts = table.columns[index], stated_unit(table, index), labels(table, index)
    yield "diameter", sized_diameters(texts, bores=piping)
    keys = [key for key in ("stress", "joint", "gravity") if mentions(name, key)]
    if not keys and (conversion(unit, "mpa") or mentions(name, "pressure")):
        keys = ["pressure", "stress"]
    tall = mentions(name, "fill") or (unit in ("m", "ft") and not mentions(name, "foreign"))
    keys = keys or ["diameter"] * mentions(name, "diameter") or ["height"] * tall
    if not keys and not unit and table.uses[index].role in ("unknown", "unused"):
        keys = ["joint"] * all(parse_number(text) in _JOINTS for text in set(texts) if text)
    for key in keys:
        wanted = INPUTS[key].unit
        if (
            factors := (0.01, 0)
            if (unit, wanted) == ("%", "")
            else conversion(unit or wanted, wanted)
        ):
            numbers = {text: parse_number(text or "") or math.nan for text in set(texts)}
            values = factors[0] * np.array([numbers[text] for text in texts])
            # Where the heading does not tell a pressure from a stress, the size does.
            other = ("pressure" in keys) & ((values > _MOST_PRESSURE) == (key == "pressure"))
            yield key, np.where(other, math.nan, values)


def _widths(table: Table, index: int) -> Floats:
    """For each cell of words, its greatest number that could be a diameter, in mm."""
    named = table.uses[index].role in NAMING

    def widest(text: str) -> float:
        if not is_word(text):
            return math.nan
        found = []
        told = mentions(text, "diameter", "inside", "outside") or bool(_SIGN.search(text))
        for own in _WIDTH.finditer(text):
            size, unit = parse_number(own[1]) or 0.0, known_unit(own[2] or "") or ""
            if factors := conversion(unit, "mm"):
                found.append(size * factors[0])
            elif not unit and (told or not (named or parse_year(own[1]))):
                found.append(size)
        return max(found, default=math.nan)

    texts = labels(table, index)
    known = {text: widest(text or "") for text in set(texts)}
    return np.array([known[text] for text in texts])


def _about_width(doubt: Message, cell: str) -> Message:
    text = say(
        "“{cell}” may give a greater diameter than the rule has used. If so, type the element's "
        "own under “Limit from a rule”.",
        cell=quoted(cell),
    )
    return replace(doubt, text=text, replies=doubt.replies[-1:])


def _question(rule: ByRule, table: Table, column: str, key: str, subject: str) -> Message:
    text = say(
        _LESS if key in _STRENGTHS else _MORE, input=_(INPUTS[key].label), column=quoted(column)
    )
    doubt = Message("greater_input", text, rule.field, rank=Rank.DOUBT)
    kept = question(doubt, table, subject, {"keep": _("Keep the rule's")})
    if key == "height" or column in rule.columns:  # Each element has its own, which is typed.
        return kept
    use = Reply(_("Use the column"), {(*rule.field, key): column}, value="column")
    return replace(kept, replies=(use, *kept.replies))
