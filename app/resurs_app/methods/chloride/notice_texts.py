"""Words for the chloride engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

NOTICE_TEXTS = {
    "above_background": N_(
        "The profile does not reach the background: the slice at {depth} mm still holds much "
        "chloride. Take deeper slices, or enter the background content."
    ),
    "at_the_steel": ranked(Rank.ROUTINE, N_("The chloride at the steel is critical already.")),
    "exact_cover": ranked(
        Rank.UNSAFE,
        N_(
            "The cover is taken as exact, though it always scatters. Enter its deviation, as in "
            "50 +- 6."
        ),
    ),
    "fit_too_shallow": ranked(
        Rank.UNSAFE,
        N_(
            "The slice at {depth} mm holds the critical content, though the fitted curve does "
            "not. The life is shortened to follow that slice."
        ),
    ),
    "never_critical": ranked(
        Rank.UNSAFE,
        N_(
            "Even at the surface the chloride is below the critical content. Check that both are "
            "in the same unit, and choose it in both fields."
        ),
    ),
    "no_ingress": N_("The chloride does not fall with depth, so no ingress can be fitted."),
    "poor_fit": ranked(
        Rank.DOUBT,
        N_(
            "The curve fits poorly: the slices miss it by {share:percent} of the highest content. "
            "Look for a crack, a repair or a mistyped value."
        ),
    ),
    "slices_left_out": ranked(
        Rank.ROUTINE, N_("The outer slices are left out of the fit: {depths} mm.")
    ),
    "too_few_slices": N_(
        "A fit needs three depths from the profile's peak inwards; usable here: {count}."
    ),
    "too_steep": N_(
        "The chloride vanishes between the first two slices, so its curve cannot be told. Take "
        "thinner slices."
    ),
}
