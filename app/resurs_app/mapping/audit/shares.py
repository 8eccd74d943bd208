"""A limit in per cent, beside readings that may not be: a share of the value when new."""

from collections.abc import Iterator, Sequence

import numpy as np

from resurs_app.language import _, say
from resurs_app.mapping.audit.doubts import Doubt, about_column, is_answered
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.headings import LIMIT_WORDS
from resurs_app.tables.table import quoted
from resurs_app.tables.uses import LIMITS


def audit_shares(columns: Sequence[Column], standing: Standing) -> Iterator[Doubt]:
    readings = [columns[index] for index in standing.columns]
    if any(column.unit == "%" for column in readings):
        return
    has_new = not np.isnan(standing.new).all()
    unnamed = not any(column.stem or column.unit for column in readings)
    for column in (own for own in columns if own.unit == "%" and own.holds_numbers):
        use = column.table.uses[column.index]
        stated = column.is_fixed or use.titled or column.meaning in LIMIT_WORDS
        left_out = use.role == "unknown" and has_new and stated
        taken = use.role in LIMITS and use.of == standing.name and not use.form
        taken = taken and (has_new or unnamed or use.role == "lower_limit")
        if (left_out or taken) and not is_answered(column, "share"):
            text = say(
                "The column “{column}” is in per cent, but the readings of {name} do not say that "
                "they are. What does it hold?",
                column=quoted(column.name),
                name=standing.name,
            )
            answers = {
                "lost_share": _("The most that may be lost since new"),
                "share": _("The least that must remain"),
                "gained_share": _("The most that may be gained since new"),
                "other": _("Something else") if left_out else _("The readings are in per cent"),
            }
            yield Doubt(about_column(column, "share", "share_in_doubt", text, answers))
