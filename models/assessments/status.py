"""What a stock model knows about the stock today, and how far it can be trusted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..analyses.per_recruit.cohort import PerRecruit
from ..basics.arrays import Floats, Indices
from ..basics.figures import number, percent
from ..basics.giving_way import give_way
from ..basics.language import noted
from ..findings import Finding as Finding
from ..findings import Input as Input
from ..history import years_listed
from ..management.benchmarks import Benchmarks

if TYPE_CHECKING:
    from ..stocks import StockFacts

WIDEST_MSY_RATIO = 10


@dataclass(frozen=True)
class Band:
    """The middle of the futures, with the ranges that hold 50% and 80% of them."""

    low: Floats
    inner_low: Floats
    median: Floats
    inner_high: Floats
    high: Floats

    @classmethod
    def of(cls, futures: Floats) -> "Band":
        give_way()
        # The same as np.quantile, which takes several times as long over arrays of this size.
        ranked = np.sort(futures, axis=0)
        lower, upper, between = _places(len(ranked))
        below = ranked[lower]
        return cls(*(below + ((ranked[upper] - below).T * between).T))


@lru_cache(maxsize=16)
def _places(futures: int) -> tuple[Indices, Indices, Floats]:
    places = (futures - 1) * np.array([0.1, 0.25, 0.5, 0.75, 0.9])
    return np.floor(places).astype(int), np.ceil(places).astype(int), places % 1


NOT_FITTED = Finding(
    "given",
    "warning",
    noted(
        "This model runs from given estimates. Trynet has not fitted it, or checked it "
        "against data."
    ),
    "Use it to compare options, not to forecast a season.",
)


def msy_interval_finding(interval: tuple[float, float], msy: float) -> Finding:
    low, high = interval
    if high <= WIDEST_MSY_RATIO * low:
        span = f"from {percent(low / msy)} to {percent(high / msy)} of its best estimate"
        sentence = f"The largest lasting catch (MSY) lies {span} (95% interval)."
        return Finding("intervals", "pass", sentence)
    return Finding(
        "intervals",
        "failure",
        noted(
            "The largest lasting catch (MSY) could be anything from {low} to {high} of its "
            "best estimate.",
            low=partial(percent, low / msy),
            high=partial(percent, high / msy),
        ),
        "Add years in which the stock recovered, give a prior, or start the stock unfished.",
    )


def with_estimated_catches(status: "Status", years: tuple[int, ...]) -> "Status":
    """Says, among its checks and its inputs, that these years' catches are not on record."""
    years = tuple(year for year in years if status.past and year in status.past.years)
    if not (years and status.past):
        return status
    marked = replace(status, past=replace(status.past, estimated=years))
    if not status.rests_on_catches:
        return marked
    finding = Finding(
        "estimated-catch",
        "warning",
        noted(
            "The catch of {years} is unknown, in whole or in part. It is estimated, and the"
            " ranges do not allow for that.",
            years=years_listed(years),
        ),
        "Give the real figure if it can be found, or try a higher and a lower one.",
    )
    catches = status.past.catch[np.isin(status.past.years, years)]
    inputs = (
        Input(f"Catch in {year}", f"Estimated as {number(catch)}", "assumed")
        for year, catch in zip(years, catches, strict=True)
    )
    return replace(marked, findings=(finding, *status.findings), inputs=(*status.inputs, *inputs))


def all_hold(findings: Iterable[Finding]) -> bool:
    return all(finding.verdict != "failure" for finding in findings)


def raised(findings: Iterable[Finding]) -> list[str]:
    """Each failed check and then each warning, with its remedy."""
    ranked = sorted(findings, key=lambda finding: finding.verdict != "failure")
    return [f"{each.sentence} {each.remedy}" for each in ranked if each.verdict != "pass"]


def verdict_record(findings: Sequence[Finding]) -> dict[str, Any]:
    checks = [vars(finding) for finding in findings]
    return {"reliable": all_hold(findings), "warnings": raised(findings), "checks": checks}


def share_overfished(b_over_bmsy: Floats) -> float:
    return float(np.mean(b_over_bmsy < 1))


@dataclass(frozen=True)
class Hypothesis:
    """One reading of the data: an optimum of the fit."""

    depletion: float
    creep_percent: float | None  # the past creep, where the model has one


@dataclass(frozen=True)
class Past:
    years: Indices
    depletion: Band
    catch: Floats
    effort: Floats  # NaN where unknown
    catch_rate: Floats
    by_period: Floats | None = None  # (years, periods, regions): catch rates at today's power
    estimated: tuple[int, ...] = ()  # the years whose catch is not on record


@dataclass(frozen=True)
class Status:
    """The stock in the last year with data, under the hypothesis that the scenario believes."""

    year: int
    effort: float
    catch: float
    hypotheses: tuple[Hypothesis, ...]
    findings: tuple[Finding, ...]
    inputs: tuple[Input, ...]
    optimum: int = 1
    depletion_interval: tuple[float, float] | None = None
    msy: tuple[float, float, float] | None = None  # low, best and high (95%), if it states them
    past: Past | None = None
    priors: tuple[str, ...] = ()  # in words
    record: str = ""  # how often its method has been right
    gloomier_fit: float | None = None  # the fit's own stock level, if the outlook's is kinder
    lever_notes: Mapping[str, str] = field(default_factory=dict)  # to show beside those levers
    carries_over: bool = True  # if not, each season brings a new stock, and there is no MSY
    fitted: bool = True  # by Trynet, and not run from given estimates
    rests_on_catches: bool = True  # if not, a year without one makes no difference
    is_at_spawning: bool = False  # its stock is counted then, after some of the year's fishing
    is_mixed: bool = False  # its level is one stock's, and its catch that of several
    subject: str = noted("the stock")  # what the stock level is that of
    per_recruit: PerRecruit | None = None  # where the model takes recruitment to be steady
    benchmarks: Benchmarks | None = None  # an accepted assessment's own points and words
    generation: float | None = None  # the mean age of an unfished stock's spawners
    reproduces: float | None = None  # the largest error in the stock, against that assessment's
    left_out: tuple[str, ...] = ()  # what is in that assessment, and not in its projection
    stocks: "tuple[StockFacts, ...]" = ()  # where there are several
    by_quotas: bool = False  # those manage it, and what is caught over them is not landed

    @property
    def has_levels(self) -> bool:
        """It has none if every stock is held at today's abundance."""
        return not self.stocks or not all(each.is_held for each in self.stocks)

    @property
    def f_meaning(self) -> str:
        own = self.benchmarks
        return own.f_meaning if own else "the year's catch over the stock's weight"

    @property
    def hypothesis(self) -> Hypothesis:
        return self.hypotheses[self.optimum - 1]

    @property
    def provisos(self) -> list[str]:
        """What must be said wherever its numbers go. Each is `translated` where it is shown."""
        said = [*self.priors, self.record]
        if self.past and self.past.estimated and self.rests_on_catches:
            said.append(
                noted(
                    "The catch of {years} is an estimate.", years=years_listed(self.past.estimated)
                )
            )
        if self.gloomier_fit is not None:
            said.append(
                noted(
                    "The fit itself is gloomier, with {level} left in {year}. Risks are judged by "
                    "the worse of the two.",
                    level=partial(percent, self.gloomier_fit),
                    year=self.year,
                )
            )
        return list(filter(None, said))

    # Their released names.
    story = property(lambda self: self.hypothesis)
    stories = property(lambda self: self.hypotheses)

    @property
    def has_msy(self) -> bool:
        """A model in which fishing cannot harm recruitment cannot say what catch would last."""
        return self.carries_over and not (self.per_recruit or self.is_mixed)

    @property
    def rests_on_belief(self) -> bool:
        """Fitted to catches alone."""
        return any(finding.check == "belief" for finding in self.findings)

    @property
    def is_undecided(self) -> bool:
        """Its lengths allow an overfished stock and a healthy one."""
        return any((each.check, each.verdict) == ("spr-range", "warning") for each in self.findings)

    @property
    def is_borne_out(self) -> bool:
        """Data have tested it, and say how the stock stands."""
        return self.fitted and not (self.rests_on_belief or self.is_undecided)

    @property
    def reliable(self) -> bool:
        return all_hold(self.findings)
