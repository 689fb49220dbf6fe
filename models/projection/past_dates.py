"""Lever values without the dates that a longer record has overtaken."""

from collections.abc import Mapping

from ..fishery import Fishery
from ..levers import EVENTS, RATES, SCHEDULE, LeverValue
from ..management.closures import closure_text, closures_in
from ..scenario import Scenario
from ..schedules import without_steps_before

_FOR_ONE_YEAR = ("last_limit", "interim_catch", "buyback_cost")


def carried_on(
    levers: Mapping[str, LeverValue], passed: int, last_year: int, fishery: Fishery
) -> dict[str, LeverValue]:
    """A strategy's, once so many years have `passed` and the data run to the `last_year`."""
    kept = {name: value for name, value in levers.items() if name not in _FOR_ONE_YEAR}
    if "phase_in_years" in kept:
        kept["phase_in_years"] = max(int(kept["phase_in_years"] or 0) - passed, 0)
    return from_year_on(last_year + 1, kept, fishery)


def from_year_on(
    year: int, levers: Mapping[str, LeverValue], fishery: Fishery
) -> dict[str, LeverValue]:
    """A step or a closure that is in force in that year begins then."""
    return {name: _from_year_on(year, name, value, fishery) for name, value in levers.items()}


def _from_year_on(year: int, name: str, value: LeverValue, fishery: Fishery) -> LeverValue:
    lever, text = Scenario.levers().get(name), str(value)
    if name == "closures" and "@" in text:
        left = closures_in("none", fishery)
        for years, calendar in closures_in(text, fishery).items():
            if not years or years[1] >= year:
                span = years and (max(years[0], year), years[1])
                left[span] = left.get(span, calendar) | calendar
        return closure_text(left, fishery)
    if lever and lever.type is EVENTS and ":" in text:
        return ",".join(e for e in text.split(",") if int(e.partition(":")[0]) >= year) or "none"
    if lever and lever.type in (SCHEDULE, RATES):
        return without_steps_before(value, year) or value
    return value
