"""What was measured, and which columns hold its readings."""

from collections.abc import Sequence
from itertools import pairwise
from string import digits

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import (
    LIMIT_WORDS,
    NAMING_WORDS,
    NO_READINGS,
    is_spot,
    quantity_of,
    spot_of,
    topic_of,
)
from resurs_app.mapping.guess.ownership import belongs, with_own_limits
from resurs_app.messages import UserError
from resurs_app.tables.headings import fold
from resurs_app.tables.table import listed

# A logger's dozens of channels would be more work to delete than the few wanted are to choose.
_MOST_PROPOSED = 6
_MOST_SPOTS = 8  # more columns than so many are a grid, of which each cell is an element
_READ_AS_OFTEN = 0.6
_ALIKE = 0.25
_COATING = 0.15  # of the thickest column, below which a column is hardly the wall

Found = dict[Column, str]
"""Columns of readings, each with the name of its spot."""


def propose_parameters(draft: Draft) -> None:
    """With no analysis to say what is wanted."""
    if dated := dated_columns(draft):
        quantities = _dated_quantities(dated)
        for name, columns in quantities.items():
            _give(
                draft,
                name,
                {c: spot_of(dated[c][1], name) or _bare_spot(dated[c][1]) for c in columns},
                dated,
            )
        if not draft.having("time"):
            return
    if draft.having("reading") and not dated:
        for column in draft.having("reading"):
            _give(draft, draft.use(column).of, _continuing(draft, column.stem, [column]))
        return
    if not dated and (series := _numbered_things(draft)):
        _give(draft, "", {column: column.stem for column in series})
        return
    candidates = [column for column in draft.free() if _may_be_read(column)]
    if dated:
        candidates = [column for column in candidates if column.meaning == "value"]
    run = _run_of_spots(candidates)
    if run and not any(
        c.meaning == "value" and c not in run for c in candidates if c.index > run[0].index
    ):
        stems = {fold(quantity_of(column.name)) for column in run}
        name = quantity_of(run[0].name) if len(stems) == 1 and not is_spot(run[0].stem) else ""
        _give(
            draft,
            name,
            {
                column: spot_of(column.name, name) or column.stem if name else column.stem
                for column in run
            },
        )
        candidates = [
            c
            for c in candidates
            if c not in run and (c.topic or c.meaning is None) and c.unit and c.unit != run[0].unit
        ]
        candidates = [] if _is_bounded(draft) else candidates
    for column in _chief(draft, candidates):
        if draft.is_free(column):
            siblings = sum(
                fold(quantity_of(c.name)) == fold(quantity_of(column.name)) for c in candidates
            )
            name = quantity_of(column.name) if siblings > 1 else column.stem
            if dated and len(quantities) == 1:
                name = next(iter(quantities))
            _give(
                draft,
                name,
                {column: spot_of(column.name, name) or ""} | _continuing(draft, name, [column]),
            )


def propose_each(draft: Draft) -> bool:
    """Every column of numbers by itself, as a fleet's failures will show which tell anything."""
    columns = [c for c in draft.free() if _may_be_read(c) and not _is_code(c)]
    stems = [column.stem for column in columns]
    if len(columns) < 2 or dated_columns(draft) or _is_bounded(draft):
        return False
    for column in columns:
        own = column.stem and stems.count(column.stem) == 1
        draft.give(column, "reading", of=column.stem if own else column.name)
    return True


def find_parameters(draft: Draft, names: Sequence[str]) -> None:
    """The columns of the parameters that an analysis names."""
    mapped = {draft.use(column).of for column in draft.having("reading")}
    for of in mapped:
        own_columns = [column for column in draft.having("reading") if draft.use(column).of == of]
        same = [name for name in names if fold(name) == fold(of)]
        called = [name for name in names if name not in mapped and draft.called(name, own_columns)]
        sole = names if len(mapped) == len(names) == 1 else []
        draft.rename(of, next(iter([*same, *called, *sole]), of))
    mapped = {draft.use(column).of for column in draft.having("reading")}
    dated = dated_columns(draft)
    plain = [
        c for c in draft.columns if c not in dated and (draft.is_free(c) or _is_spare(draft, c))
    ]
    own = {name: draft.called(name, plain) or _of_topic(name, plain) for name in names}
    for name in names:
        others = {c for other in names if other != name for c in own[other] if c.name != name}
        direct = [
            c for c in own[name] if c not in others and (draft.is_free(c) or name not in mapped)
        ]
        filled = [column for column in direct if column.filled]
        by_date = _dated_for(dated, name, len(names) == 1, bool(filled and draft.having("time")))
        settled = filled and draft.table.meanings.get(filled[0].name) == "reading"
        if by_date and settled and draft.table.from_format:
            for column in by_date:
                draft.give(column, "unused")
            by_date = {}
        _give(draft, name, by_date, dated)
        if not by_date or draft.having("time"):
            reserved = [c for other in names if other != name for c in own[other]]
            _give(
                draft, name, dict.fromkeys(filled, "") | _continuing(draft, name, filled, reserved)
            )
        if all(draft.use(column).of != name for column in draft.having("reading")):
            spots = _run_of_spots([c for c in draft.free() if _may_be_read(c) and is_spot(c.stem)])
            alone = {column: column.stem for column in spots} if len(names) == 1 else {}
            _give(draft, name, alone or dict.fromkeys(direct[:1], ""))


def link_visits(draft: Draft) -> None:
    """Where dates and readings come in pairs, each reading takes the date that stands beside it."""
    _find_pairs(draft)
    times = [column for column in draft.having("time") if column.holds_dates or column.holds_years]
    readings = [column for column in draft.having("reading") if not draft.use(column).time]
    if len(times) < 2 or len(readings) < len(times):
        for column in [*times, *readings]:
            draft.amend(column, visit=0)
        return
    after = readings[0].index < times[0].index
    for number, column in enumerate(times, 1):
        draft.amend(column, visit=number)
    for column in readings:
        visit = sum(time.index < column.index for time in times) + after
        draft.amend(column, visit=min(max(visit, 1), len(times)))


def number_spots(draft: Draft) -> None:
    """Columns under one heading are so many spots.

    One that the user added joins the first, unless it was read as often and so has its own history.
    """
    seen: dict[tuple[str, str, str, int], int] = {}
    firsts: dict[tuple[str, str, str, int], Column] = {}
    for column in draft.having("reading"):
        use = draft.use(column)
        key = use.of, use.time, use.spot, use.visit
        seen[key] = seen.get(key, 0) + 1
        if seen[key] > 1 and (column.unnamed or draft.table.columns.count(column.name) > 1):
            draft.amend(column, spot=f"{use.spot} {seen[key]}".strip())
        elif (first := firsts.setdefault(key, column)) is not column and not (use.form or use.time):
            both = float(np.mean(~np.isnan(column.numbers + first.numbers)))
            if column.stem and both > _READ_AS_OFTEN * _fullness(first):
                draft.amend(column, spot=column.stem)


def dated_columns(draft: Draft) -> dict[Column, tuple[str, str]]:
    """The free columns of readings that are headed by a time: that time, and the other words.

    A column without a heading continues the one on its left, as under a merged cell.
    """
    found: dict[Column, tuple[str, str]] = {}
    for column in draft.free():
        left = draft.columns[column.index - 1]
        if column.unnamed and left in found and column.holds_numbers:
            found[column] = found[left]
        # Under a bare date even a bad cell is a reading; "2020 remarks" holds none.
        elif column.dated and column.meaning not in NO_READINGS:
            found |= {column: column.dated} if column.holds_numbers or not column.stem else {}
    own = {column: parts for column, parts in found.items() if column.meaning != "foreign"}
    return own or found


def _of_topic(name: str, columns: Sequence[Column]) -> list[Column]:
    """The one column that could be the depth of carbonation, however either is worded."""
    found = [c for c in columns if c.topic == topic_of(name) == "carbonation" and c.holds_numbers]
    return found if len(found) == 1 and not is_spot(name.rpartition(" ")[2]) else []


def _is_spare(draft: Draft, column: Column) -> bool:
    use = draft.use(column)
    return use.role in ("unknown", "unused", "remark") and not use.titled


def _give(
    draft: Draft, name: str, found: Found, dated: dict[Column, tuple[str, str]] | None = None
) -> None:
    grid = len(set(found.values())) > _MOST_SPOTS
    for column, spot in found.items():
        time = dated[column][0] if dated else ""
        draft.give(column, "reading", of=name, time=time, spot=spot, apart=grid)


def _may_be_read(column: Column) -> bool:
    plain = column.meaning in (None, "value", "loss", "least", "foreign", "celsius", "load")
    plain = plain or is_spot(column.stem) or (column.meaning == "average") or bool(column.topic)
    first = (
        column.index == 0
        and column.is_whole
        and column.meaning != "value"
        and len(column.table.columns) > 1
    )
    named = column.meaning in (*LIMIT_WORDS, "initial", "numbering", "point", "label", "time")
    # "Point 2" heads the readings of a spot.
    named = named and not (column.meaning == "point" and column.stem[-1:].isdigit())
    return plain and not named and not first and column.holds_numbers and not column.is_serial


def _numbered_things(draft: Draft) -> list[Column]:
    """Columns such as "Tube 1" to "Tube 12": a name with a number, over readings."""
    named = [c for c in draft.free(*NAMING_WORDS) if c.holds_numbers and c.stem[-1:].isdigit()]
    stems = {fold(column.stem.rstrip(digits)) for column in named}
    return named if len(named) > 2 and len(stems) == 1 else []


def _is_bounded(draft: Draft) -> bool:
    """Whether the sheet has a limit or a nominal that does not say whose it is."""
    bounds = [c for c in (*draft.free(), *draft.facts()) if c.meaning in (*LIMIT_WORDS, "initial")]
    stems = [column.stem for column in draft.columns if _may_be_read(column)]
    return any(
        sum(belongs(column, stem) for stem in stems if len(stem) > 1) != 1 for column in bounds
    )


def _chief(draft: Draft, candidates: list[Column]) -> list[Column]:
    """The columns that each start a parameter. Whatever is passed over here, the audit tries."""
    # Hours beside a date are a meter, which does not wear.
    candidates = [c for c in candidates if c.unit not in TIME_UNITS] or candidates
    carbonation = any(column.topic == "carbonation" for column in candidates)
    candidates = [c for c in candidates if not (carbonation and c.topic == "cover")]
    if len(limited := with_own_limits(candidates, draft.free(*LIMIT_WORDS))) > 1:
        return limited
    # "Min" or "Max wear" with one value, beside numbers that vary, is their limit.
    varying = [c for c in candidates if not (mentions(c.name, "extreme") and c.is_fixed)]
    candidates = varying or candidates
    read = [c for c in candidates if c.meaning == "value" or c.topic == "carbonation"]
    for meanings in (("loss",), ("average", "least")):
        read = read or [column for column in candidates if column.meaning in meanings]
    unworded = [c for c in candidates if c.meaning is None and c not in read and not _is_code(c)]
    if not read and not unworded:
        unworded = [column for column in candidates if not _is_code(column)] or candidates
    walls = [column for column in read if column.topic != "carbonation"]
    if len(walls) > 1:
        fullest, sizes = max(map(_fullness, walls)), {c: middle(c.numbers_in("mm")) for c in walls}
        thin = _COATING * max(sizes.values())
        best = max(
            (column for column in walls if 3 * _fullness(column) >= 2 * fullest),
            key=lambda c: (mentions(c.name, "value"), not sizes[c] < thin, -sizes[c]),
        )
        read = [
            c
            for c in read
            if c is best or c not in walls or c.unit not in ("", best.unit, "mm", "in")
        ]
    if _is_bounded(draft):
        return read[:1] or _of_the_size(draft, unworded)
    if read:
        own = {column.unit for column in read} | {""}
        unworded = [c for c in unworded if c.unit not in own or carbonation]
    chief = sorted([*read, *unworded], key=lambda column: column.index)
    return chief if len({fold(quantity_of(c.name)) for c in chief}) <= _MOST_PROPOSED else read[:1]


def _fullness(column: Column) -> float:
    return float(np.mean(~np.isnan(column.numbers)))


def _is_code(column: Column) -> bool:
    """Long whole numbers that are nearly all different number orders or documents."""
    lengths = {len(text) for text in column.sample}
    return column.is_whole and not column.unit and len(lengths) == 1 and min(lengths) > 4


def _of_the_size(draft: Draft, candidates: list[Column]) -> list[Column]:
    """The fullest column whose numbers lie about the limit and the nominal."""
    bounds = [c for c in (*draft.free(), *draft.facts()) if c.meaning in (*LIMIT_WORDS, "initial")]

    def fit(column: Column) -> tuple[bool, float, int]:
        sizes = [middle(bound.numbers_in(column.unit)) for bound in bounds]
        own = middle(column.numbers)
        near = 0.8 * min(sizes) <= own <= max(1.1 * max(sizes), 2 * min(sizes))
        return near, round(_fullness(column), 1), len(set(column.sample))

    return [max(candidates, key=fit)] if candidates else []


def _run_of_spots(candidates: Sequence[Column]) -> list[Column]:
    """The longest run of neighbours that are headed as spots, or that read alike in every row."""
    runs: list[list[Column]] = []
    for column in candidates:
        last = runs[-1][-1] if runs else None
        if last and last.index == column.index - 1 and _same_kind(last, column):
            runs[-1].append(column)
        else:
            runs.append([column])
    run = max(runs, key=len, default=[])
    if len(run) > 1 and all(is_spot(column.stem) for column in run):
        return run
    if len(run) < 3:
        return []
    # Numbers that fall or rise from left to right in every row are sooner surveys than spots.
    steps = np.array([b.numbers - a.numbers for a, b in pairwise(run)])
    steps = steps[~np.isnan(steps)]
    return [] if (steps <= 0).all() or (steps >= 0).all() else run


def _same_kind(left: Column, right: Column) -> bool:
    if left.unit != right.unit and not (left.unnamed or right.unnamed):
        return False
    spots = is_spot(left.stem), is_spot(right.stem)
    with np.errstate(all="ignore"):
        apart = middle(np.abs(right.numbers / left.numbers - 1))
    if all(spots):
        numbered = all(own.stem.rstrip("°")[-1:].isdigit() for own in (left, right))
        return numbered or apart < _ALIKE or (mentions(left.stem, "side") and apart < 1)
    return left.meaning is None and right.meaning is None and apart < _ALIKE


def _continuing(
    draft: Draft, name: str, own: Sequence[Column], reserved: Sequence[Column] = ()
) -> Found:
    """The columns that bear the parameter's name with a spot's, or follow it without a heading."""
    found: Found = {}
    stems = {name, *(column.heading for column in own)} - {""}
    for column in draft.free():
        if column in own or column in reserved or not column.holds_numbers or column.dated:
            continue
        spot = next((s for stem in stems if (s := spot_of(column.name, stem)) is not None), None)
        follows = draft.columns[column.index - 1] in (*own, *found)
        if column.unnamed and follows:
            found[column] = ""
        elif spot is not None and (not spot or is_spot(spot)) and column.meaning not in NO_READINGS:
            found[column] = spot
    return found


def _bare_spot(rest: str) -> str:
    return rest if is_spot(rest) else ""


def _dated_quantities(dated: dict[Column, tuple[str, str]]) -> dict[str, list[Column]]:
    found: dict[str, list[Column]] = {}
    for column, (_time, rest) in dated.items():
        lone = sum(other == rest for _time, other in dated.values()) == len(dated)
        name = "" if is_spot(rest) and not lone else quantity_of(rest)
        found.setdefault(next((n for n in found if fold(n) == fold(name)), name), []).append(column)
    bare = found.pop("", [])
    kept = {n: own for n, own in found.items() if own[0].meaning not in ("loss", "least")}
    found = kept if kept or bare else found
    # Surveys are headed "Wall" in one year and "Reading" in another.
    times = [dated[column][0] for own in found.values() for column in own[:1]]
    if (
        len(found) > 1
        and len(set(times)) == len(times)
        and all(own[0].meaning == "value" for own in found.values())
    ):
        found = {next(iter(found)): [column for own in found.values() for column in own]}
    if len(found) == 1 and (len(bare) < 2 or next(iter(found.values()))[0].meaning == "value"):
        next(iter(found.values())).extend(bare)
    elif bare:
        found = {"": bare}
    return found


def _dated_for(
    dated: dict[Column, tuple[str, str]], name: str, alone: bool, has_own: bool
) -> Found:
    """A parameter that is `alone` takes the dated columns whatever they call it."""
    spots = {column: spot_of(rest, name) for column, (_time, rest) in dated.items()}
    found = {
        c: spot for c, spot in spots.items() if spot is not None and (not spot or is_spot(spot))
    }
    if not alone or has_own or not dated:
        return found
    if found:
        return found | {column: "" for column, (_time, rest) in dated.items() if not rest}
    quantities = _dated_quantities(dated)
    if len(quantities) > 1:
        text = say(
            "The dated columns hold several things: {things}. Give the parameter the name of the "
            "one that it is.",
            things=listed(list(quantities)),
        )
        raise UserError("several_quantities", text, ("parameters", 0, "name"))
    ((stem, columns),) = quantities.items()
    return {
        c: (spot_of(dated[c][1], stem) if stem else None) or _bare_spot(dated[c][1])
        for c in columns
    }


def _find_pairs(draft: Draft) -> None:
    """Further dates, each beside a column that is like the readings."""
    readings = [column for column in draft.having("reading") if not draft.use(column).time]
    times = draft.having("time")
    if not readings or not times:
        return
    name = draft.use(readings[0]).of
    dates = [c for c in (*draft.free(), *times) if c.holds_dates and c.meaning not in NO_READINGS]

    def paired(step: int) -> dict[Column, Column]:
        beside = {
            d: draft.columns[d.index + step]
            for d in dates
            if 0 <= d.index + step < len(draft.columns)
        }
        return {
            date: column
            for date, column in beside.items()
            if column in readings or (draft.is_free(column) and _pairs_with(readings[0], column))
        }

    pairs = max(paired(1), paired(-1), key=len)
    for date, column in pairs.items() if len(pairs) > 1 else ():
        draft.give(date, "time")
        if column not in readings or draft.use(column).spot.isdecimal():
            draft.give(column, "reading", of=name)
    if len(draft.having("time")) == len(draft.having("reading")) > 1:
        for column in draft.having("reading"):
            draft.amend(column, spot="")


def _pairs_with(reading: Column, column: Column) -> bool:
    """It is headed as the reading is or, under no known word, has numbers of its size."""
    if not column.holds_numbers:
        return False
    if column.meaning == "value" and fold(reading.stem) in fold(column.stem):
        return True
    with np.errstate(all="ignore"):
        apart = middle(np.abs(np.log(column.numbers_in(reading.unit) / reading.numbers)))
    return column.meaning in (None, "value") and column.unit == reading.unit and apart < np.log(2)


def default_name(draft: Draft) -> str:
    """For readings whose headings are only dates or spots."""
    units = {column.unit for column in draft.having("reading", "lower_limit", "initial")}
    is_wall = draft.having("lower_limit") and units <= {"", "mm", "in", "mil", "%"}
    return _("Thickness") if is_wall else _("Reading")
