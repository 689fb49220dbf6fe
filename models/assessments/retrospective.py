"""Refitting with the last years left off: does the estimate hold, and can it predict?"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Floats
from ..errors import InputError
from ..history import History
from .evidence import Peel, Progress, Retrospective
from .fit_options import FitOptions
from .observations import Observations

Options = TypeVar("Options", bound=FitOptions)


class Refit(NamedTuple):
    depletion: Floats  # by year
    biomass: float  # in its last year
    forecasts: dict[str, float]  # of each index's ln value, a year on


def retrospective(
    history: History,
    options: Options,
    data: Observations,
    biomass: Floats,
    refit: Callable[[History, Options], Refit | str],
    progress: Progress,
) -> Retrospective:
    """`biomass` is the full fit's. A refit that says why it failed counts in neither figure.

    Mohn's rho = mean((B in the peel's last year − the full fit's) / the full fit's).
    MASE = Σ |ln I − ln Î| / Σ |ln I − ln I before|, over the index values in the year after each
    peel, where Î is the peel's forecast and "before" is that index's latest value in the peel.
    """
    peels, misses = [], []
    for count in range(1, min(options.retrospective, len(history.years) - 1) + 1):
        last = len(history.years) - 1 - count
        year = int(history.years[last])
        progress((count - 1) / options.retrospective, f"Refitting without the years after {year}")
        try:
            peeled = refit(history.without_last(count), _as_of(year, options, data, last))
        except InputError:
            peeled = "too few years are left"
        if isinstance(peeled, str):
            peels.append(Peel(year, None, failure=peeled))
            continue
        peels.append(Peel(year, peeled.depletion, float(peeled.biomass / biomass[last] - 1)))
        for place in np.flatnonzero((data.year == last + 1) & (options.q_break != year + 1)):
            forecast = peeled.forecasts.get(data.names[data.index[place]], np.nan)
            if np.isfinite(forecast):
                misses.append(data.log_value[place] - [forecast, data.log_value[place - 1]])
    return summed_up(peels, misses)


def summed_up(peels: list[Peel], misses: ArrayLike) -> Retrospective:
    """Each miss is a pair: the forecast's, and that of expecting no change."""
    errors = [peel.biomass_error for peel in peels if not peel.failure]
    rho = float(np.mean(errors)) if errors else None
    ours, naive = np.abs(np.reshape(misses, (-1, 2))).sum(axis=0)
    return Retrospective(tuple(peels), rho, mase=float(ours / naive) if naive > 0 else None)


def _as_of(year: int, options: Options, data: Observations, last: int) -> Options:
    """Without the indices, or the new q, that had not yet begun."""
    begun = np.unique(data.index[data.year <= last])
    if not len(begun):
        raise InputError("No index had begun.")
    q_break = options.q_break if options.q_break and options.q_break <= year else None
    names = tuple(data.names[number] for number in begun)
    return options.model_copy(update={"index": names, "q_break": q_break})
