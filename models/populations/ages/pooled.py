"""Several states of nature as one stock, in which each future belongs to one of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import is_
from typing import Any, TypeGuard, TypeVar

import numpy as np

from ...basics.arrays import Floats, Indices
from ...retention import Lengths, Practice
from .dynamics import Dynamics
from .stock import Equilibrium, Opening, Stock
from .taking import Found, Wanted
from .year import Taken

Figures = TypeVar("Figures", Taken, Opening, Equilibrium, Found)


def _is_by_future(values: Floats | float) -> TypeGuard[Floats]:
    return isinstance(values, np.ndarray) and values.ndim > 0 and values.shape[-1] > 1


@dataclass(frozen=True, eq=False)
class PooledStock(Stock):
    dynamics: Dynamics  # the likeliest state's, whose fleets all share
    states: Sequence[Stock]
    places: Sequence[Indices]  # of each one's futures

    def _each(self, *given: Floats | float) -> Iterator[tuple[Any, ...]]:
        """Each state, with its own futures of whatever is given."""
        for state, places in zip(self.states, self.places, strict=True):
            yield state, *[x.take(places, -1) if _is_by_future(x) else x for x in given]

    def _joined(self, parts: Sequence[Figures]) -> Figures:
        def whole(pieces: Sequence[Any]) -> Any:
            if isinstance(pieces[0], tuple):
                return self._joined(pieces)
            return self._in_place(pieces)

        return type(parts[0])(*map(whole, zip(*parts, strict=True)))

    def _in_place(self, pieces: Sequence[Floats]) -> Floats:
        joined = np.empty((*pieces[0].shape[:-1], sum(map(len, self.places))))
        for places, piece in zip(self.places, pieces, strict=True):
            joined[..., places] = piece
        return joined

    def fished_as(self, practice: Practice) -> Stock:
        states = [state.fished_as(practice) for state in self.states]
        if all(map(is_, states, self.states)):
            return self
        return replace(self, dynamics=states[0].dynamics, states=states)

    def details(self, effort: Floats) -> dict[str, Floats]:
        parts = [state.details(own) for state, own in self._each(effort)]
        return {name: self._in_place([each[name] for each in parts]) for name in parts[0]}

    def lengths(self, effort: Floats) -> Lengths:
        """Its states share their classes."""
        parts = [state.lengths(own) for state, own in self._each(effort)]
        caught, kept = (self._in_place([each[at] for each in parts]) for at in (1, 2))
        return parts[len(parts) // 2]._replace(caught=caught, kept=kept)

    @cached_property
    def opening(self) -> Opening:
        return self._joined([state.opening for state in self.states])

    def trial(self, effort: Floats) -> Taken:
        return self._joined([state.trial(own) for state, own in self._each(effort)])

    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        found = [
            state.taking(own, wanted._replace(catch=catch, beside=beside))
            for state, own, catch, beside in self._each(effort, wanted.catch, wanted.beside)
        ]
        return self._joined(found)

    def fished(self, effort: Floats) -> tuple[Taken, Stock]:
        taken, later = zip(*(state.fished(own) for state, own in self._each(effort)), strict=True)
        return self._joined(taken), replace(self, states=later)

    def disturbed(self, shock: Floats | float, luck: Floats | float) -> Stock:
        return replace(self, states=[e.disturbed(*own) for e, *own in self._each(shock, luck)])

    def scaled(self, factor: Floats) -> Stock:
        return replace(self, states=[state.scaled(own) for state, own in self._each(factor)])

    def settled(self, effort: Floats, productivity: float) -> Equilibrium:
        return self._joined([e.settled(own, productivity) for e, own in self._each(effort)])
