"""The decision table of the United States' councils: each catch stream in each state of nature.

A stream is what the rule, or else the OFL or Fmsy, would take if one state were true and known.
It is then fixed, and taken from every state. Recruitment and growth are as expected in every year.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import MOST_YEARS, Flags, Floats, Indices
from ..basics.figures import in_full
from ..errors import InputError
from ..operating_model import OperatingModel
from ..projection.side_by_side import Paths, side_by_side
from ..projection.strategies import managers_of
from ..scenario import Scenario
from .catch_options import Bases
from .yardstick import Yardstick

MOST_TYPED = 6
_LOW, _HIGH = 0.125, 0.875
_NEAR = 0.05  # of all futures: those this near a percentile of today's stock stand for it
_FUTURES = 600
# The 40-10 rule with no buffer, and no cut until the stock is all but gone.
_WHOLE_OFL = {"rule": "40-10", "forty_ten_buffer": 1.0, "forty_ten_low": 0.0, "forty_ten_high": 1.0}


class State(NamedTuple):
    name: str
    weight: float
    levers: dict[str, object]  # that make it true
    percentile: float | None = None  # of today's stock level, among the futures
    is_believed: bool = False  # managers go by it


class Cell(NamedTuple):
    """By year."""

    biomass: Floats
    depletion: Floats
    is_short: Flags  # the stream could not be caught


class Stream(NamedTuple):
    label: str
    made_for: int | None  # the place of its state; None for a constant catch
    catch: Floats  # by year
    cells: tuple[Cell, ...]  # by state


@dataclass(frozen=True)
class DecisionTable:
    years: Indices  # from the advice year
    states: tuple[State, ...]
    streams: tuple[Stream, ...]


def states_of(model: OperatingModel) -> list[State]:
    """With one assessment, they are its 12.5th percentile, its best estimate and its 87.5th."""
    if stated := model.outset.states:
        return [
            State(
                name,
                weight,
                {"state_of_nature": number, "uncertainty": "none"},
                None,
                number - 1 == model.outset.likeliest,
            )
            for number, (name, weight) in enumerate(stated, start=1)
        ]
    calm = {"uncertainty": "all", "futures": min(_FUTURES, model.pace.most_futures)}
    calm |= {"process_error": 0.0, "implementation_error": 0.0}
    return [
        State("Low", 0.25, calm, _LOW),
        State("Best estimate", 0.5, {"uncertainty": "none"}, is_believed=True),
        State("High", 0.25, calm, _HIGH),
    ]


def decision_table(
    model: OperatingModel, scenario: Scenario, catches: Sequence[float] = ()
) -> DecisionTable:
    """Over the scenario's years. The limit in force, and each of `catches`, is a stream too."""
    if len(catches) > MOST_TYPED or not all(0 <= catch < np.inf for catch in catches):
        raise InputError(f"Give at most {MOST_TYPED} constant catches, each of 0 or more.")
    bases, states, at = Bases(model, scenario), states_of(model), scenario.interim_years
    years = min(at + scenario.years, MOST_YEARS)
    source, name = _source_of_streams(model, scenario, bases)
    streams, runs = list[tuple[str, int | None, Floats]](), dict[str, Paths]()
    for place, state in enumerate(states):
        known = {"assessment": "noisy" if state.is_believed else "perfect", "years": years}
        own = source.model_copy(update=state.levers | known)
        if (key := repr(own)) not in runs:
            runs[key] = Paths.of(model.simulate(own, beyond_horizon=False))
        catch = _in_state(runs[key].limited_catch, runs[key], state)[0, at:]
        streams.append((f"{name}, if “{state.name}” is true", place, catch))
    unit, today = model.fishery.units.catch, bases.whole(()).catch_before
    for level in dict.fromkeys([today, *catches]):
        streams.append((f"{in_full(level)} {unit} a year", None, np.full(years - at, level)))
    levels, runs, by_state = np.transpose([catch for *_, catch in streams]), {}, []
    for state in states:
        own = bases.unlimited.model_copy(update=state.levers)
        if (key := repr(own)) not in runs:
            runs[key] = side_by_side(model, own, "catch", levels, years)
        paths = runs[key]
        figures = (paths.biomass, paths.depletion, paths.is_short.astype(float))
        biomass, depletion, short = (_in_state(each, paths, state)[:, at:] for each in figures)
        by_state.append([*map(Cell, biomass, depletion, short > 0.5)])
    rows = (
        Stream(*stream, cells)
        for stream, cells in zip(streams, zip(*by_state, strict=True), strict=True)
    )
    return DecisionTable(bases.year + np.arange(years - at), tuple(states), tuple(rows))


def _source_of_streams(
    model: OperatingModel, scenario: Scenario, bases: Bases
) -> tuple[Scenario, str]:
    if scenario.rule != "fixed":
        return scenario, f"The {managers_of(model, scenario).rule.name} rule"
    told = Yardstick.of(model.status(scenario), scenario)
    if told.has_ofl:
        return bases.unlimited.model_copy(update=_WHOLE_OFL), "The overfishing limit"
    return bases.with_only(fishing_mortality="fmsy"), told.fmsy


def _in_state(values: Floats, paths: Paths, state: State) -> Floats:
    """From (streams, futures, years) to (streams, years): the middle of the state's own futures."""
    if state.percentile is not None:
        order = np.argsort(paths.depletion[0, :, 0], kind="stable")
        ends = (round((state.percentile + side * _NEAR) * len(order)) for side in (-1, 1))
        values = values[:, order[slice(*ends)]]
    return np.asarray(np.median(values, axis=1))
