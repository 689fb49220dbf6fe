"""A fitted stock: its optima, their uncertainty and the verdict."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..history import History
from ..status import Finding, all_hold
from ..stock_model import InMemory, Memo
from .bootstrap import bias_corrected_interval, bootstrap
from .diagnostics import diagnose
from .optimiser import Solution
from .options import USUAL_DRAWS, FitOptions
from .problem import Estimates, Problem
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
        self._memo = memo or InMemory()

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
        squares = optimum.sigma**2 * len(self.problem.observed)
        alone = Solution(optimum.point[None], np.array([squares]), np.array([optimum.converged]))
        return self.problem.estimates(alone, self.problem.log_index)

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

    def fit(self, number: int = 1) -> Fit:
        optimum = self.optimum(number)
        draws = self.draws(number, USUAL_DRAWS, seed=1)
        if self.options.draws == 0:
            return Fit(
                optimum, draws, None, diagnose(self.problem, self.search, optimum, None, None)
            )
        intervals = {
            name: bias_corrected_interval(values, optimum.figures[name])
            for name, values in draws.figures().items()
        }
        findings = diagnose(self.problem, self.search, optimum, draws, intervals["msy"])
        return Fit(optimum, draws, intervals, findings)
