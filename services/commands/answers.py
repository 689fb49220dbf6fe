"""What each command answers about a fishery that is open, for the terminal and for Python alike."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from models.basics.progress import Progress, unwatched
from models.evaluation.options import options_named
from models.evaluation.worlds import Verdicts, try_out
from models.fishery import ADOPTED, STATUS_QUO
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario

from ..results import strategy_records
from ..results.fit_records import fit_record
from ..results.mixed_records import fits_record
from ..results.records import Record
from ..results.reference_records import reference_record
from ..results.spreading import among_workers
from . import mixed

Levers = Mapping[str, object]


class Answer(NamedTuple):
    record: Record
    notes: tuple[str, ...]  # on how its files were read
    show: Callable[[Record], None]  # in a terminal
    written: Path | None = None


def fit(model: OperatingModel) -> Record:
    return fits_record(model) if model.fishery.fleets else fit_record(model)


def reference(
    model: OperatingModel, preset: str, levers: Levers, future_trend: bool, best_months: bool
) -> Record:
    mixed.check_has_a_future(model)
    return reference_record(model, build_scenario(model, preset, levers), future_trend, best_months)


def strategy_asked(model: OperatingModel, preset: str | None, levers: Levers) -> Scenario:
    """The yearly advice follows any adopted strategy, unless it is told otherwise."""
    in_force = ADOPTED if model.fishery.adopted else STATUS_QUO
    return build_scenario(model, preset or in_force, levers)


def evaluation(
    model: OperatingModel,
    presets: Sequence[str],
    levers: Levers,
    weights: str,
    risk_limit: float | None,
    progress: Progress = unwatched,
) -> Record:
    mixed.check_has_a_future(model)
    chosen = options_named(model, list(presets), levers)
    trials = try_out(model, [option.scenario for option in chosen], progress, among_workers)
    verdicts = Verdicts.of(trials, weights, risk_limit)
    return strategy_records.evaluation_record(model, chosen, verdicts)
