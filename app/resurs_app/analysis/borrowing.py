"""Taking figures from one analysis's result into another's form."""

from resurs_app.analysis.run import Outcome
from resurs_app.forms import TIME, Cards
from resurs_app.language import say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import UserError

_DIGITS = 5


def borrowed_values(field: Cards, lender: Outcome, unit: TimeUnit) -> dict[str, float]:
    """The card's values from `lender`, with lengths of time restated in `unit`."""
    assert field.borrow is not None
    record = lender.record()
    if any(record.get(key) is None for key in field.borrow.keys.values()):
        reason = lender.errors[0].text if lender.errors else ""
        text = say(
            "“{name}” has no such fit to take over. {reason}", name=lender.name, reason=reason
        )
        raise UserError("nothing_to_borrow", text.strip())
    factor = _conversion(lender, unit)
    times = {item.key for item in field.fields if item.unit == TIME}
    return {
        key: float(f"{record[source] * (factor if key in times else 1):.{_DIGITS}g}")
        for key, source in field.borrow.keys.items()
    }


def _conversion(lender: Outcome, unit: TimeUnit) -> float:
    theirs = lender.unit
    if theirs == unit:
        return 1.0
    if theirs.per_year and unit.per_year:
        return unit.per_year / theirs.per_year
    text = say(
        "“{name}” counts time in another unit ({theirs}), which cannot be converted to this one "
        "({ours}). Give both the same unit of time.",
        name=lender.name,
        theirs=theirs.label,
        ours=unit.label,
    )
    raise UserError("other_time_unit", text)
