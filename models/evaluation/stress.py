"""Each option in worlds that are worse than expected."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..assessments.evidence import Progress
from ..basics.arrays import MOST_YEARS
from ..basics.figures import percent
from ..operating_model import OperatingModel
from ..scenario import Scenario
from ..schedules import steps_of
from .scores import Scores

ACCEPTABLE_RISK = 0.1
Change = Callable[[Scenario], dict[str, object]]


@dataclass(frozen=True)
class Trial:
    risk: float  # of being under the limit in the last year
    profit: float | None  # a year, in the middle future
    pressure: float = 0.0  # the highest F over F0.1, where there are several species

    @property
    def acceptable(self) -> bool:
        return self.risk <= ACCEPTABLE_RISK and (self.profit or 0) >= 0 and self.pressure <= 1


def robustness_trials(model: OperatingModel, scenario: Scenario) -> dict[str, Change]:
    """Each change comes on top of an option's own assumptions."""

    years = model.years(scenario, MOST_YEARS - 1)

    def scaled(lever: str, factor: float) -> Change:
        def change(own: Scenario) -> dict[str, object]:
            levels = (100 + own.by_year(lever, model.fishery, years)) * factor - 100
            steps = np.flatnonzero(np.diff(levels, prepend=np.inf))
            text = ",".join(f"{years[at]}:{levels[at]}" for at in steps)
            return {lever: text if len(steps) > 1 else float(levels[0])}

        return change

    def shocked(own: Scenario) -> dict[str, object]:
        shocks = steps_of(own.shock)
        shocks[years[0]] = (100 + shocks.get(years[0], 0)) * 0.7 - 100
        return {"shock": ",".join(f"{year}:{shocks[year]}" for year in sorted(shocks))}

    def hypothesis(number: int) -> Change:
        return lambda own: vars(model.under(own, number))

    changes: dict[str, Change] = {"As expected": lambda own: {}}
    if model.fishery.costs:
        changes["Fuel up by half"] = scaled("fuel_percent", 1.5)
        changes["Price down a quarter"] = scaled("price_percent", 0.75)
    if "creep_percent" in model.levers:
        changes["Creep 3 points faster"] = lambda own: {"creep_percent": own.creep_percent + 3}
    changes[f"A shock kills 30% in {years[0]}"] = shocked
    changes["A sea a fifth poorer"] = scaled("productivity_percent", 0.8)
    for number, told in enumerate(model.status(scenario).hypotheses, start=1):
        if number != scenario.optimum:
            changes[f"Story {number}: {percent(told.depletion)} left"] = hypothesis(number)
    return changes


def stress_test(
    model: OperatingModel,
    scenarios: Sequence[Scenario],
    score: Callable[[Scenario], Scores],
    progress: Progress,
) -> dict[str, list[Trial]]:
    """By world, and then by option."""
    changes, trials = robustness_trials(model, scenarios[0]), dict[str, list[Trial]]()
    for row, (name, change) in enumerate(changes.items()):
        for column, own in enumerate(scenarios):
            progress((row + column / len(scenarios)) / len(changes), name)
            scores = score(own.model_copy(update=change(own)))
            profit = scores["profit"] if model.fishery.costs else None
            pressure = scores["pressure"] if "pressure" in scores.futures else 0.0
            trials.setdefault(name, []).append(Trial(scores["risk"], profit, pressure))
    return trials
