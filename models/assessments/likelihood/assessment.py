"""A fitted stock: its optima, their uncertainty and the verdict."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...basics.arrays import Floats
from ...basics.memo import InMemory, Memo
from ...basics.optimiser import Solution
from ...errors import InputError
from ...history import History
from ...populations import production
from ..evidence import Evidence, IndexFit, Progress, Retrospective, Study, unwatched
from ..fit_options import USUAL_DRAWS, FitOptions
from ..retrospective import retrospective
from ..status import Finding, all_hold
from .alternatives import candidates
from .bootstrap import bias_corrected_interval, bootstrap, fit_residuals
from .diagnostics import diagnose
from .problem import Estimates, Problem
from .profiles import QUANTITIES, profile
from .refit import refit
from .search import Optimum, Search, search


@dataclass(frozen=True)
class Fit:
    """One optimum, with 95% intervals (none without draws) and its checks."""

    optimum: Optimum
    draws: Estimates
    intervals: dict[str, tuple[float, float]] | None
    findings: tuple[Finding, ...]

    @property
    def reliable(self) -> bool:
        return all_hold(self.findings)


class Assessment:
    """Fits a history on first use. Optima are numbered from 1, the best."""

    def __init__(
        self, history: History, options: FitOptions | None = None, memo: Memo | None = None
    ) -> None:
        self.history = history
        self.options = options or FitOptions()
        self.problem = Problem(history, self.options)
        self._memo = (memo or InMemory()).about(f"{history.fingerprint} {self.options!r}")

    @cached_property
    def search(self) -> Search:
        return self._memo(("search",), lambda: search(self.problem))

    def optimum(self, number: int = 1) -> Optimum:
        optima = self.search.optima
        if not 1 <= number <= len(optima):
            choices = " or ".join(str(rank + 1) for rank in range(len(optima)))
            raise InputError(f"optimum: this fit has no optimum {number}. Use {choices}.")
        return optima[number - 1]

    def best_estimates(self, number: int = 1) -> Estimates:
        optimum = self.optimum(number)
        alone = Solution(optimum.point[None], np.zeros(1), np.array([optimum.converged]))
        return self.problem.estimates(alone, self.problem.targets)

    def draws(self, number: int, count: int, seed: int) -> Estimates:
        """Bootstrap refits: `count` unless the options say. With none, the best estimates."""
        if self.options.draws is not None:
            count = self.options.draws
        if count == 0:
            return self.best_estimates(number)
        return self._memo(
            ("bootstrap", number, count, seed),
            lambda: bootstrap(self.problem, self.optimum(number), count, seed),
        )

    def retrospective(self, progress: Progress = unwatched) -> Retrospective:
        def looking_back() -> Retrospective:
            biomass, data = self.best_estimates().biomass[:, 0], self.problem.data
            again = partial(refit, self.history)
            return retrospective(self.history, self.options, data, biomass, again, progress)

        return self._memo(("retrospective",), looking_back)

    def fit(self, number: int = 1) -> Fit:
        optimum, draws = self.optimum(number), self.draws(number, USUAL_DRAWS, seed=1)
        intervals = None
        if self.options.draws != 0:
            intervals = {
                name: bias_corrected_interval(values, optimum.figures[name])
                for name, values in draws.figures().items()
            }
        findings = diagnose(
            self.problem,
            self.search,
            optimum,
            draws if intervals else None,
            intervals["msy"] if intervals else None,
            self.retrospective(),
        )
        return Fit(optimum, draws, intervals, findings)

    def prepare(self, progress: Progress) -> None:
        """The slow parts of `fit`, one by one."""
        progress(0, "Searching for the best fit")
        for rank in range(len(self.search.optima)):
            progress(0.15, "Finding how uncertain it is")
            self.draws(rank + 1, USUAL_DRAWS, seed=1)
        self.retrospective(lambda done, doing: progress(0.45 + 0.55 * done, doing))

    def evidence(self, number: int = 1) -> Evidence:
        fit, best, years = self.fit(number), self.best_estimates(number), self.history.years
        levels, level = ((each.biomass[:-1] / each.k) for each in (fit.draws, best))
        ends = [bias_corrected_interval(row, at[0]) for row, at in zip(levels, level, strict=True)]
        low, high = np.transpose(ends)

        def pressure(each: Estimates) -> Floats:
            harvest_rate = self.history.catch[:, None] / each.biomass[:-1]
            return harvest_rate / production.msy_harvest_rate(each.r, each.p)

        at_msy = production.msy_level(fit.draws.p)
        return Evidence(
            years=years,
            depletion=level[:, 0],
            depletion_interval=(low, high) if fit.intervals else None,
            pressure=pressure(best)[:, 0],
            last_draws=(levels[-1] / at_msy, pressure(fit.draws)[-1]) if fit.intervals else None,
            unfished=float(best.k[0]),
            indices=self._index_fits(fit.optimum),
            retrospective=self.retrospective(),
        )

    def _index_fits(self, optimum: Optimum) -> tuple[IndexFit, ...]:
        problem, data = self.problem, self.problem.data
        misfit = fit_residuals(problem, optimum) / data.weight
        log_ratio = problem.log_ratio(problem.path(optimum.point[None]), problem.targets)[:, 0]
        logs = (data.log_value, data.log_value - misfit, data.log_value - log_ratio + misfit)
        return tuple(
            IndexFit(name, self.history.years[0] + data.year[at], *np.exp(logs)[:, at])
            for name, at in zip(data.names, data.each, strict=True)
        )

    def study(self, progress: Progress = unwatched) -> Study:
        profiles = {}
        for done, quantity in enumerate(QUANTITIES):
            progress(0.4 * done / len(QUANTITIES), "Tracing the likelihood profiles")
            profiles[quantity] = profile(self.problem, self.search, quantity)
        others = candidates(
            self.history, self.options, lambda done, doing: progress(0.4 + 0.6 * done, doing)
        )
        return Study(profiles, others)
