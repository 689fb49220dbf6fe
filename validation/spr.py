"""SPR from lengths, on simulated stocks whose truth is known."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.analyses.spr import YearFit, estimate
from models.fishery import Basis

from .length_stocks import Stock, believed, random_stock

ERRORS = np.array([0.05, 0.2, 0.05])  # the SDs of the logs of L∞, M/K and L50


class Trial(NamedTuple):
    truth: float
    fit: YearFit
    raised: set[str]  # the checks that did not pass

    @property
    def holds(self) -> bool:
        return self.fit.spr_low <= self.truth <= self.fit.spr_high


def trials(
    seed: int,
    stocks: int,
    errors: np.ndarray = ERRORS,
    basis: Basis = "published",
    changed: Callable[[Stock], Stock] = lambda stock: stock,
    linf_times: float = 1,
) -> list[Trial]:
    random, found = np.random.default_rng(seed), []
    for _ in range(stocks):
        stock = changed(random_stock(random))
        fish, years = round(200 * 15 ** random.uniform()), int(random.integers(1, 6))
        samples = stock.measured(random, fish, years, alike=random.uniform(1, 4))
        life = believed(stock, random.normal(0, errors) + np.log([linf_times, 1, 1]), basis)
        result = estimate(samples, life)
        raised = {each.check for each in result.findings if each.verdict != "pass"}
        found.append(Trial(stock.spr, result.today, raised))
    return found


def domed(stock: Stock) -> Stock:
    return replace(stock, dome=0.1 * stock.linf)


def _coverage_row(label: str, found: list[Trial]) -> str:
    shares = np.mean(
        [(t.holds, t.truth < t.fit.spr_low, t.truth > t.fit.spr_high) for t in found], axis=0
    )
    miss, width = np.median(
        [(abs(t.fit.spr - t.truth), t.fit.spr_high - t.fit.spr_low) for t in found], axis=0
    )
    cells = [f"{share:.0%}" for share in shares] + [f"{100 * x:.0f}" for x in (miss, width)]
    return f"| {label} | {len(found)} | {' | '.join(cells)} |"


def _check_row(label: str, check: str, faulty: list[Trial], sound: list[Trial]) -> str:
    rates = [np.mean([check in each.raised for each in found]) for found in (faulty, sound)]
    return f"| {label} | {rates[0]:.0%} | {rates[1]:.0%} |"


def recovery() -> str:
    usual, with_dome = trials(101, 500), trials(104, 100, changed=domed)
    wider = np.array([0.1, 0.3, 0.1])
    coverage = {
        "**Biology marked published, and out by 5%, 20% and 5%**": usual,
        "Those of them whose true SPR is under 20%": [t for t in usual if t.truth < 0.2],
        "Those over 40%": [t for t in usual if t.truth > 0.4],
        "Marked assumed, and out by 10%, 30% and 10%": trials(102, 300, wider, "assumed"),
        "Marked published, but out by 10%, 30% and 10%": trials(103, 200, wider),
        "As the first, with a domed selectivity": with_dome,
    }
    strong = trials(105, 100, changed=lambda stock: stock.with_strong_class(8))
    checks = {
        "L∞ stated 30% too low": ("linf", trials(106, 100, linf_times=0.7)),
        "Selectivity falls beyond SL95, with an SD of a tenth of L∞": ("dome", with_dome),
        "A year class of eight times the usual": ("year-class", strong),
        "A fit at a bound, with L∞ stated 30% too low": (
            "bounds",
            trials(107, 100, linf_times=0.7),
        ),
    }
    coverage_rows = "\n".join(_coverage_row(*each) for each in coverage.items())
    check_rows = "\n".join(_check_row(label, *each, usual) for label, each in checks.items())
    return f"""## SPR from lengths on simulated stocks

The stocks run by age and month, in code that the estimator does not share. Recruitment varies with
a σ of 0.3 to 0.7, and runs in spells. F/M is from 0.3 to 3, has moved by up to 7% a year for ten
years, and varies by 15% besides. Each has one to five years of 200 to 3,000 fish, which tell as
little as a quarter of that many. The truth is SPR at the last year's F. The errors below are the
SDs of the stated L∞, M/K and L50. The range's allowance for an unsteady past was
set on other seeds.

| | Stocks | In the 80% range | Under it | Over it | Median miss, points | Median width, points |
|---|--:|--:|--:|--:|--:|--:|
{coverage_rows}

The range holds only if the biology is no further out than its marks say, and the gear takes large
fish. This is how often each check is raised:

| Fault | On 100 stocks with it | On the first {len(usual)} |
|---|--:|--:|
{check_rows}
"""
