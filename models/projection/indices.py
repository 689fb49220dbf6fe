"""The index of abundance that a rule reads."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..assessments.assessment import IndexRecord
from ..assessments.observations import Observations
from ..assessments.status import Past
from ..history import History
from ..scenario import Scenario

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

_SCALING_YEARS = 5


def index_record(model: "OperatingModel", scenario: Scenario) -> IndexRecord:
    """The one that the fit leads with; or else the record's own; or else its catch rate."""
    status, history = model.status(scenario), model.fishery.history
    if fitted := model.assessment.index(status):
        return fitted
    scale, past = model.fishery.units.weight_per_catch, status.past
    if not past:
        return IndexRecord("", np.full(2, np.nan), np.full(2, np.nan), scale)
    if history and (own := _not_fitted(model, scenario, history, past)):
        return own
    rates = np.append(past.catch_rate, np.nan)
    creep = 1 + (status.hypothesis.creep_percent or 0) / 100
    return IndexRecord("", rates, rates * creep ** np.arange(len(past.years) - 1.0, -2, -1), scale)


def on_scale_of(index: IndexRecord, past: Past | None, stated: Sequence[float]) -> IndexRecord:
    """Earlier links state a rule's levels as catch rates, to which the index was then scaled.

    They are read so only where they lie far outside the index's record, and near that scale's.
    """
    if not (past and index.name and stated):
        return index
    ratios = past.catch_rate / index.given[:-1]
    ratios = ratios[np.isfinite(ratios)][-_SCALING_YEARS:]
    low, high = float(np.nanmin(index.read)), float(np.nanmax(index.read))

    def are_within(times: float, factor: float) -> list[bool]:
        return [low * factor / times <= level <= high * factor * times for level in stated]

    if len(ratios) and not any(are_within(10, 1)) and all(are_within(10, ratios.mean())):
        return index.times(float(ratios.mean()))
    return index


def _not_fitted(
    model: "OperatingModel", scenario: Scenario, history: History, past: Past
) -> IndexRecord | None:
    """An index beside an accepted assessment. Its scale is the mean of its last five values'."""
    levels = np.nan_to_num(past.depletion.median, nan=model.status(scenario).hypothesis.depletion)
    if not any((values[: len(levels)] > 0).any() for values in history.indices.values()):
        return None
    data = Observations.of(history, ())
    name = data.names[data.lead]
    given = history.run_on(history.indices[name])[: len(levels) + 1]
    given = np.where(given > 0, given, np.nan)
    rate = model.assessment.draws(scenario, None).population(np.ones(1)).last.index.item()
    scales = given[:-1] / (rate * model.fishery.division.managed_reach * levels / levels[-1])
    scales = scales[np.isfinite(scales)][-_SCALING_YEARS:]
    return IndexRecord(name, given, given, float(scales.mean())) if len(scales) else None
