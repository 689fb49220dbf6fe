"""The catch by length: today's, and what a set of rules would keep of it and put back."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats, over
from ..management.plan import sector_shares
from ..operating_model import OperatingModel
from ..populations.population import Environment
from ..presets import status_quo_beside
from ..projection import parts
from ..projection.retaining import long_run_practice, todays_retention
from ..retention import Lengths, Practice, Retention
from ..scenario import Scenario


@dataclass(frozen=True)
class Sample:
    """The last that was measured."""

    year: int
    fish: float
    lengths: Floats
    density: Floats


@dataclass(frozen=True)
class CatchLengths:
    """Numbers by class, for each unit of length, as shares of all that are kept today.

    They are one year's, from the best estimate of today's stock, fished with today's effort.
    """

    edges: Floats
    today: Floats  # kept
    kept: Floats
    put_back: Floats  # whether they live or die
    mature: Floats  # the share of each class
    is_by_eggs: bool  # if so, that is spawning for its weight
    retention: Retention
    measured: Sample | None

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def _in_all(self, density: Floats) -> float:
        return float(density @ np.diff(self.edges))

    @property
    def share_put_back(self) -> float:
        caught = self._in_all(self.kept + self.put_back)
        return self._in_all(self.put_back) / caught if caught else 0.0

    @property
    def share_immature(self) -> float | None:
        """Of those kept."""
        if self.is_by_eggs or not (kept := self._in_all(self.kept)):
            return None
        return self._in_all(self.kept * (1 - self.mature)) / kept


def catch_lengths(model: OperatingModel, scenario: Scenario) -> CatchLengths:
    """Under the rules on which any schedule ends."""
    retention = long_run_practice(model.fishery, scenario).retention
    today, new = (
        _year_under(model, scenario, rules)
        for rules in (todays_retention(model.fishery, scenario), retention)
    )
    whole = today.kept.sum() * np.diff(today.edges)
    kept, caught = (over(each[:, 0], whole) for each in (new.kept, new.caught))
    return CatchLengths(
        edges=today.edges,
        today=over(today.kept[:, 0], whole),
        kept=kept,
        put_back=np.where(np.isclose(caught, kept, atol=0), 0, caught - kept),
        mature=today.mature,
        is_by_eggs=today.is_by_eggs,
        retention=retention,
        measured=_last_sample(model),
    )


def _year_under(model: OperatingModel, scenario: Scenario, retention: Retention) -> Lengths:
    def fish() -> Lengths:
        usual = status_quo_beside(model, scenario)
        copies, pattern = model.assessment.draws(usual, None).population, model.habits.shares
        shares = sector_shares(model.habits.split, model.habits.split)[None]
        pace = pattern.sum(axis=1, keepdims=True)[None]
        stock = parts.as_fished(model, usual, copies, 1, shares, pace)
        stock.fished_as(Practice(retention))
        stock.begin_year(Environment(0))
        effort = pattern[..., None] * (model.status(usual).effort or model.outset.effort)
        for period, days in enumerate(effort.sum(axis=0)[None] if stock.fishes_yearly else effort):
            stock.would_catch(period, days)
            stock.take(period)
        lengths = stock.end_year().lengths
        assert lengths, "only a population that has sizes is asked"
        return lengths()

    world = {n: x for n, x in scenario.affecting("equilibrium").items() if not _is_of_sizes(n)}
    rules = repr((todays_retention(model.fishery, scenario), retention))
    return model.memo(("catch by length", world, rules), fish)


def _is_of_sizes(name: str) -> bool:
    lever = Scenario.levers().get(name)
    return bool(lever and lever.group == "sizes")


def _last_sample(model: OperatingModel) -> Sample | None:
    if not (samples := model.fishery.lengths):
        return None
    counts = samples.counts[-1]
    density = counts / counts.sum() / np.diff(samples.edges)
    return Sample(int(samples.years[-1]), float(counts.sum()), samples.middles, density)
