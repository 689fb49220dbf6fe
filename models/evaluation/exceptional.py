"""Exceptional circumstances, after ICCAT's Recommendation 21-04. They change no limit."""

from collections.abc import Iterator

import numpy as np

from ..assessments.status import Finding
from ..basics.figures import number
from ..decisions import Adopted, Levels
from ..projection.strategies import Managers
from .yardstick import Yardstick

_OVERRUN = 1.1
_YEARS_CHECKED = 3  # so that none escapes when several are added at once
_ANOTHER_STORY = 1.5  # times the stock level, and a tenth of unfished apart
_REVIEW = "Review the strategy before you apply its limit."


def checks(managers: Managers, is_held_open: bool, reads_lengths: bool) -> Iterator[Finding]:
    """`is_held_open` says that the limit is above nil, though the rule gives nil."""
    status, adopted = managers.model.status(managers.scenario), managers.adopted
    if not status.reliable:
        yield Finding("fit", "failure", "The fit is not reliable.", "See the Stock page.")
    if not managers.reads_spr:
        yield from _newest_index(managers)
    if reads_lengths and managers.measured.year < status.year:
        said = (
            f"There are no lengths for {status.year}. The newest are of {managers.measured.year}."
        )
        yield Finding("lengths", "failure", said, "Add that year's lengths.")
    if managers.index.is_rescaled and not managers.reads_stock:
        said = (
            f"The rule's levels are in {managers.index_unit}, and not in the unit of "
            f"'{managers.index.name}', so that index is scaled to them."
        )
        yield Finding("unit", "warning", said, "To read it as it is, give them in its own unit.")
    if is_held_open:
        said = "The rule itself gives nil. Only the terms of its reviews keep the fishery open."
        yield Finding("nil", "warning", said, "Decide whether they should hold at so low a stock.")
    if not adopted:
        yield from _kept(managers, managers.model.fishery.agreed_for(status.year), status.year)
        return
    yield from _same_story(managers, adopted)
    for year in range(max(adopted.year, status.year + 1 - _YEARS_CHECKED), status.year + 1):
        kept = _kept(managers, managers.model.fishery.limits_in(year), year)
        for found in (*_index_in_range(managers, adopted, year), *kept):
            if year == status.year or found.verdict == "failure":
                yield found


def _newest_index(managers: Managers) -> Iterator[Finding]:
    index, year = managers.index.read, managers.model.status(managers.scenario).year
    known = year + 2 - len(index) + np.flatnonzero(np.isfinite(index))
    if managers.reads_stock and not len(known):
        return
    if not len(known) or known[-1] < year:
        instead = "the fit's own stands in"
        if len(known) and managers.window:
            instead = f"the newest is that of {known[-1]}"
        missing = f"There is no index for {year}, so {instead}."
        yield Finding("index", "failure", missing, "Add that year's index. A 0 counts as none.")
    elif known[-1] == year and not managers.scenario.data_lag_years:
        awaited = f"The rule is meant to read the index of {year + 1}, which is not yet in."
        yield Finding("index", "warning", awaited, "Add it, and ask again.")


def _same_story(managers: Managers, adopted: Adopted) -> Iterator[Finding]:
    status = managers.model.status(managers.scenario)
    for year, then in adopted.level.items():
        if not status.past or not status.past.years[0] <= year < status.year:
            continue
        now = float(status.past.depletion.median[year - status.past.years[0]])
        has_changed = abs(now - then) > 0.1 and max(now, then) > _ANOTHER_STORY * min(now, then)
        told = Yardstick.of(status, managers.scenario)
        said = (
            f"The fit now puts the stock in {year} at {told.in_full(now)}. The strategy was "
            f"adopted on {told.brief(then)}."
        )
        yield _verdict("story", not has_changed, said)


def _index_in_range(managers: Managers, adopted: Adopted, year: int) -> Iterator[Finding]:
    last_year = managers.model.status(managers.scenario).year
    index = managers.start.index[year - last_year - 1]
    if year not in adopted.expected:
        if year == last_year:
            untested = f"The strategy was not tested as far as {year}."
            yield Finding("range", "failure", untested, _REVIEW)
    elif np.isfinite(index):
        low, high = adopted.expected[year]
        side = "under" if index < low else "over" if index > high else "within"
        said = (
            f"The index in {year}, {number(index)} {managers.index_unit}, is {side} the "
            f"{number(low)} to {number(high)} that held 95% of the simulated futures."
        )
        yield _verdict("range", low <= index <= high, said)


def _kept(managers: Managers, limits: Levels, year: int) -> Iterator[Finding]:
    if managers.model.fishery.is_in_shares:  # what was fished is not on record
        return
    status, units = managers.model.status(managers.scenario), managers.model.fishery.units
    efforts = status.past.effort if status.past else np.array([status.effort])
    for kind, limit in limits.items():
        record, row = efforts if kind == "effort" else managers.start.catch, year - status.year - 1
        if -row <= len(record) and np.isfinite(taken := record[row]):
            unit = getattr(units, kind)
            said = (
                f"The {kind} in {year} was {number(taken, 5)} {unit}, and its limit "
                f"{number(limit, 5)}."
            )
            yield _verdict(kind, taken <= _OVERRUN * limit, said.replace(" %", "%"))


def _verdict(check: str, holds: bool, said: str) -> Finding:
    return Finding(check, "pass", said) if holds else Finding(check, "failure", said, _REVIEW)
