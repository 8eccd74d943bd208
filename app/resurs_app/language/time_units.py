"""Units of service time: their length, and their names with the right plural."""

from dataclasses import dataclass

import resurs_app.language.vocabulary as vocabulary
from resurs_app.language.catalog import N_, _, ngettext, pgettext
from resurs_app.language.formats import NBSP

DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class TimeUnit:
    """`days` is its length where it has one; a calendar unit also passes while the object rests."""

    key: str
    plural: str
    days: float | None = None
    calendar: bool = False

    @property
    def label(self) -> str:
        """The name for a field or an axis: "years"."""
        return _(self.plural) if self.key in TIME_UNITS else self.key

    @property
    def per_year(self) -> float | None:
        return DAYS_A_YEAR / self.days if self.calendar and self.days else None

    def counted(self, amount: str) -> str:
        """A formatted number followed by the unit in the form that the number needs."""
        whole = amount.replace(NBSP, "").lstrip("-")
        names = _whole_names(int(whole)) if whole.isdecimal() else _fraction_names()
        return f"{amount}{NBSP}{names.get(self.key, self.label)}"


TIME_UNITS = {
    unit.key: unit
    for unit in (
        TimeUnit("year", N_("years"), DAYS_A_YEAR, calendar=True),
        TimeUnit("quarter", N_("quarters"), DAYS_A_YEAR / 4, calendar=True),
        TimeUnit("month", N_("months"), DAYS_A_YEAR / 12, calendar=True),
        TimeUnit("week", N_("weeks"), 7, calendar=True),
        TimeUnit("day", N_("days"), 1, calendar=True),
        # Hours count running time, which a calendar cannot foretell.
        TimeUnit("hour", N_("hours"), 1 / 24),
        TimeUnit("km", N_("km")),
        TimeUnit("cycles", N_("cycles")),
    )
}
YEAR = TIME_UNITS["year"]


def time_unit(name: str) -> TimeUnit:
    """The unit of that name; any other text is a unit of the user's own, such as "starts"."""
    spelling = name.strip().lower()
    key = vocabulary.keyed("units").get(spelling, spelling)
    return TIME_UNITS.get(key) or TimeUnit(name.strip(), name.strip())


def _whole_names(count: int) -> dict[str, str]:
    return {
        "year": ngettext("year", "years", count),
        "quarter": ngettext("quarter", "quarters", count),
        "month": ngettext("month", "months", count),
        "week": ngettext("week", "weeks", count),
        "day": ngettext("day", "days", count),
        "hour": ngettext("hour", "hours", count),
        "cycles": ngettext("cycle", "cycles", count),
    }


def _fraction_names() -> dict[str, str]:
    return {
        "year": pgettext("after a fraction", "years"),
        "quarter": pgettext("after a fraction", "quarters"),
        "month": pgettext("after a fraction", "months"),
        "week": pgettext("after a fraction", "weeks"),
        "day": pgettext("after a fraction", "days"),
        "hour": pgettext("after a fraction", "hours"),
        "cycles": pgettext("after a fraction", "cycles"),
    }
