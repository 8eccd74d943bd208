"""Words for the codes that both engines give."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

NOTICE_TEXTS = {
    "initial_past_limit": N_(
        "It is already at or past the limit. Check the value, and whether the limit is a lower "
        "or an upper one."
    ),
    "no_wear": N_(
        "The readings are no worse than when new. That does not mean safe for ever: check the "
        "values when new, and keep to the inspection interval."
    ),
    "past_limit": ranked(Rank.ROUTINE, N_("{name} is at or past its limit.")),
    "two_limits": N_("This method takes one limit. Keep the one that the value moves towards."),
}
