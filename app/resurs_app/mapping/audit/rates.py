"""A rate of wear that the sheet states, which the readings' own must not fall far short of."""

from collections.abc import Iterator, Sequence

import numpy as np

from resurs_app.language import _, say
from resurs_app.mapping.audit.doubts import about_column
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column
from resurs_app.register.cells.units import conversion
from resurs_app.register.register import StatedRate
from resurs_app.tables.table import quoted


def stated_rates(columns: Sequence[Column], standing: Standing) -> Iterator[StatedRate]:
    """Only a method knows the rate that it uses, so the survey compares them."""
    register = standing.register
    for column in columns:
        length, _per, time = column.unit.partition("/")
        scales = conversion(length, standing.unit or "mm"), conversion(time, register.axis.unit.key)
        if column.table.uses[column.index].role != "unknown" or not (scales[0] and scales[1]):
            continue
        places = max(
            len(text.replace(",", ".").partition(".")[2]) for text in column.sample or [""]
        )
        least = np.abs(column.numbers[register.rows]) - 0.5 / 10**places
        rates = register.greatest(np.where(standing.latest, least, np.nan))
        text = say(
            "The sheet's own rate, “{column}”, is faster than the readings show, and would shorten "
            "the life. If it is right, enter it as the least rate of a history.",
            column=quoted(column.name),
        )
        doubt = about_column(
            column, "role", "faster_rate", text, {"other": _("Go by the readings")}
        )
        yield StatedRate(standing.name, (rates * scales[0][0] / scales[1][0]).tolist(), doubt)
