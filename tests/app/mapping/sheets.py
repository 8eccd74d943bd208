"""A small log, and what a sheet leaves past its limit."""

from tests.app.intake import computed

LOG = "Point;Min allowed, mm;01.06.2021;01.06.2025|T1;6;10;9.6|T2;6;9.9;9.5|T3;6;10.1;9.7"


def spent(intake):
    return {name for name, own in computed(intake).verdicts().items() if own.status == "spent"}
