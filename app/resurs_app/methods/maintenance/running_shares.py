"""For how much of the time of their records the members of a standby group ran.

A log goes by the calendar, and wear by running. Two pumps that take turns each wear twice as fast
on duty as their log shows.
"""

from collections.abc import Mapping

import numpy as np

from resurs_engine.maintenance import Group, WearRecords
from resurs_engine.maintenance.groups import Member, names_in

_NEW_PART = 0.25  # a fall of this much wear


def running_shares(
    member: Member, logs: Mapping[str, WearRecords], kinds: Mapping[str, int], share: float = 1.0
) -> dict[str, float]:
    """`logs` are those of single units. Alike ones ran as much as they wore; others, equally."""
    if not isinstance(member, Group):
        return {member: share}
    logged = [own for own in member.of if any(name in logs for name in names_in(own))]
    parts = {}
    if member.standby and len(logged) > member.needed:
        singles = [own for own in logged if isinstance(own, str)]
        alike = singles == logged and len({kinds[own] for own in singles}) == 1
        rates = np.array([_rate(logs[own]) for own in singles] if alike else [1.0] * len(logged))
        shares = np.minimum(member.needed * rates / rates.sum(), 1)
        parts = dict(zip(logged, shares.tolist(), strict=True))
    found = (running_shares(own, logs, kinds, share * parts.get(own, 1.0)) for own in member.of)
    return {name: own for shares in found for name, own in shares.items()}


def _rate(records: WearRecords) -> float:
    time, wear = np.asarray(records.time), np.asarray(records.wear)
    order = np.argsort(time)[~np.isnan(wear[np.argsort(time)])]
    time, wear = time[order], wear[order]
    if len(time) and time[0] > 0 and not np.asarray(records.replaced)[order[0]]:
        time, wear = np.append(0, time), np.append(0, wear)
    kept = np.diff(wear) > -_NEW_PART
    span = float(np.diff(time)[kept].sum())
    return max(float(np.diff(wear)[kept].sum()) / span if span else 0.0, 1e-12)
