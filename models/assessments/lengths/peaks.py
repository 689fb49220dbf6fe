"""Each draw's own largest lasting catch."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ...populations.lengths.biology import Biology
from ...populations.lengths.equilibrium import Year, equilibrium
from ...populations.lengths.numbers import Numbers
from ...populations.lengths.parameters import Parameters

_GOLDEN = (5**0.5 - 1) / 2
_FISHING = (0.01, 100)  # the range searched, as Σ qE over a year's months and regions


@dataclass(frozen=True)
class Peaks:
    catch: Floats
    effort: Floats
    biomass: Floats


def peaks(engine: type[Numbers], biology: Biology, drawn: Parameters, unfished: Year) -> Peaks:
    """By golden sections of log effort, which end about 1% apart."""

    def settled(logs: Floats) -> Year:
        return equilibrium(biology, drawn, np.exp(logs), engine, unfished=unfished).year

    reach = np.tensordot(biology.effort_share, drawn.catchability)
    near, far = (np.log(each / reach) for each in _FISHING)
    best = near + (1 - _GOLDEN) * (far - near)
    most = settled(best).catch.sum(axis=0)
    for _ in range(14):
        catch = settled(tried := near + far - best).catch.sum(axis=0)
        # Where both collapse the stock, the peak is at the lower.
        better = (catch > most) | ((catch == most) & (tried < best))
        best, worse = np.where(better, tried, best), np.where(better, best, tried)
        near, far = np.where(worse < best, worse, near), np.where(worse < best, far, worse)
        most = np.maximum(most, catch)
    return Peaks(most, np.exp(best), settled(best).biomass)
