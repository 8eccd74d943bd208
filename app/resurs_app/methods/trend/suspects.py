"""Readings that are better than wear allows, as the engine finds them in a log."""

import numpy as np

from resurs_app.messages import Message
from resurs_app.register.register import Register
from resurs_app.register.step_back import step_back
from resurs_engine.wear_log import LogResult


def step_backs(register: Register, result: LogResult, held: bool) -> dict[int, list[Message]]:
    """By element, the latest first. `held` says that the life does not believe them."""
    found: dict[int, list[Message]] = {}
    for side in result.sides:
        record = side.record
        for at in np.flatnonzero(record.suspect & record.present)[::-1].tolist():
            earlier, reading = record.source[at - 1 : at + 1].tolist()
            doubt = step_back(register, side.name, earlier, reading, held)
            found.setdefault(int(record.element[at]), []).append(doubt)
    return found
