"""What a project's analyses gave when it was saved, so that a signed report can be traced."""

import math
from collections.abc import Sequence
from typing import Any

from resurs_app import __version__
from resurs_app.analysis.run import Outcome
from resurs_app.forms import Entry
from resurs_app.forms.field import wrong_shape
from resurs_app.language import say
from resurs_app.presentation.status import Status

SAVED = "saved"
_NOTICEABLE = 1e-3


def with_headlines(project: Entry, outcomes: Sequence[Outcome]) -> Entry:
    """One headline for each analysis, in their order."""
    return {**project, SAVED: {"version": __version__, "headlines": [*map(_headline, outcomes)]}}


def without_headlines(project: Entry) -> Entry:
    return {key: value for key, value in project.items() if key != SAVED}


def check_headlines(saved: Any) -> None:
    shaped = isinstance(saved, dict) and isinstance(saved.get("version"), str)
    if not shaped or not isinstance(headlines := saved.get("headlines"), list):
        raise wrong_shape(SAVED)
    for own in headlines:
        known = isinstance(own, dict) and own.get("status") in list(Status)
        if not known or not isinstance(own.get("remaining"), int | float | None):
            raise wrong_shape(SAVED)


def difference(saved: Entry | None, index: int, outcome: Outcome) -> str:
    """How the analysis at `index` now differs from what is `saved`; empty if it does not."""
    if not saved or index >= len(saved["headlines"]):
        return ""
    then, now = saved["headlines"][index], _headline(outcome)
    lives = [-1 if own.get("remaining") is None else own["remaining"] for own in (then, now)]
    if then["status"] == now["status"] and math.isclose(*lives, rel_tol=_NOTICEABLE):
        return ""
    return say(
        "When version {version} saved this project, “{name}” gave: {then}. It now gives: {now}.",
        version=saved["version"],
        name=outcome.name,
        then=_in_words(then, outcome),
        now=_in_words(now, outcome),
    )


def _headline(outcome: Outcome) -> Entry:
    verdict = outcome.verdict
    finite = math.isfinite(verdict.remaining or 0)
    return {
        "name": outcome.name,
        "status": verdict.status.value,
        "action": verdict.action and verdict.action.value,
        "remaining": verdict.remaining if finite else None,
    }


def _in_words(headline: Entry, outcome: Outcome) -> str:
    word, life = Status(headline["status"]).word, headline.get("remaining")
    return f"{word}, {say('{life:time}', outcome.unit, life=life)}" if life else word
