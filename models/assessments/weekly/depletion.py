"""Each season's stock, from how its catch rate fell (Moran 1951; Zippin 1958)."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import scipy

from ...basics.arrays import Flags, Floats, Indices
from ...basics.figures import percent
from ...basics.language import noted
from ...basics.tables import Columns
from ...errors import InputError
from ...periods import Periods
from ..status import Finding

_FEWEST_SEASONS, _FEWEST_WEEKS = 4, 3
_EXPONENTS = np.geomspace(0.02, 12, 641)  # q × a usual season's effort
_LEAST_FALL, _WIDEST_ERROR = 0.2, 0.3
_SHORTEST_BREAK = 8  # weeks between seasons


@dataclass(frozen=True)
class Depletion:
    """`catch` and `effort` are (seasons, weeks), from each season's first week of fishing.

    By effort E, a season has landed S (1 − exp(−q E)). Catchability q is the same every year. Any
    natural deaths and arrivals within the season are not told apart from fishing.
    """

    years: Indices
    catch: Floats
    effort: Floats
    opens: int  # the usual first week of the year, from 0

    @classmethod
    def of(cls, table: Columns) -> "Depletion":
        """A season that runs over the new year is named by the year in which it starts."""
        if "week" not in table:
            raise InputError("A season that is followed week by week needs a column for the week.")
        rows = Periods.of(table, 52)
        catch, effort = (rows.grid(each, 52) for each in (rows.catch, rows.effort))
        fished = np.flatnonzero(effort.any(axis=0))
        breaks = np.diff(fished, prepend=fished[-1:] - 52)
        if not len(fished) or breaks.max() <= _SHORTEST_BREAK:
            raise InputError(
                f"There is no break of {_SHORTEST_BREAK} weeks between seasons, so this is no "
                "single short season. Say that the stock carries over from year to year."
            )
        start = int(fished[breaks.argmax()])
        catch, effort = (
            np.pad(each.ravel(), (52 - start, start)).reshape(-1, 52) for each in (catch, effort)
        )
        kept = np.flatnonzero(np.count_nonzero(catch, axis=1) >= _FEWEST_WEEKS)
        if len(kept) < _FEWEST_SEASONS:
            raise InputError(
                f"The table has {len(kept)} seasons with a catch in {_FEWEST_WEEKS} weeks or more. "
                f"Give at least {_FEWEST_SEASONS}."
            )
        late = (catch[kept] > 0).argmax(axis=1)
        catch, effort = (
            np.array([np.append(each[at, by:], np.zeros(by)) for at, by in zip(kept, late)])  # noqa: B905
            for each in (catch, effort)
        )
        weeks = np.flatnonzero(effort.any(axis=0))[-1] + 1
        opens = int(start + np.median(late)) % 52
        return cls(rows.year.min() - 1 + kept, catch[:, :weeks], effort[:, :weeks], opens)

    @cached_property
    def _fits(self) -> tuple[Floats, Floats]:
        """Each q tried, and each season's Σ (week's share of the catch) ln (its share under q)."""
        tried = _EXPONENTS / self.effort.sum(axis=1).mean()
        before = np.cumsum(self.effort, axis=1) - self.effort
        q = tried[:, None, None]
        expected = np.exp(-q * before) * -np.expm1(-q * self.effort)
        shares = np.maximum(expected / expected.sum(axis=2, keepdims=True), 1e-300)
        return tried, (self.catch * np.log(shares)).sum(axis=2) / self.catch.sum(axis=1)

    def catchability(self, used: Flags | slice = slice(None)) -> float:
        tried, fits = self._fits
        return float(tried[fits[:, used].sum(axis=1).argmax()])

    @cached_property
    def error(self) -> float:
        """The SD of ln q, by leaving out whole seasons, widened for how few they are."""
        logs = np.log([self.catchability(self.years != year) for year in self.years])
        return float(np.sqrt((len(logs) - 1) * logs.var()) * _widening(len(logs)))

    def stocks(self, q: Floats | float) -> Floats:
        """S = catch / (1 − exp(−q E)), by season."""
        return np.asarray(self.catch.sum(axis=1) / -np.expm1(-q * self.effort.sum(axis=1)))

    def forecast(self, year: int) -> tuple[float, float]:
        """The other seasons' geometric mean, and the SD of a new season's log about it."""
        others = self.years != year
        logs = np.log(self.stocks(self.catchability(others))[others])
        spread = logs.std(ddof=1) * np.sqrt(1 + 1 / len(logs)) * _widening(len(logs), 0.9)
        return float(np.exp(logs.mean())), float(np.clip(spread, 0.05, 1))

    def finding(self) -> Finding:
        fall = -np.expm1(-self.catchability() * self.effort.sum(axis=1).mean())
        said = noted(
            "The catch rate falls by {share} over a usual season", share=partial(percent, fall)
        )
        if fall < _LEAST_FALL or self.error > _WIDEST_ERROR:
            why = noted("{fall}: too little to size the stock.", fall=said)
            if fall >= _LEAST_FALL:
                why = noted("{fall}: too unevenly from year to year to size the stock.", fall=said)
            remedy = "If the stock carries over from year to year, fit it as one that does."
            return Finding("depletion", "failure", why, remedy)
        return Finding(
            "depletion",
            "warning",
            noted(
                "{fall}. All of that is put down to fishing, and a day is taken to catch the "
                "same share of the stock every year.",
                fall=said,
            ),
            "What is left at the close is less sure than its range shows, and is smaller if many "
            "die or leave within the season.",
        )


def _widening(count: int, level: float = 0.975) -> float:
    return float(scipy.stats.t.ppf(level, count - 1) / scipy.stats.norm.ppf(level))
