"""The work that screens hand to background jobs. Each gives its Job, finished or not."""

from collections.abc import Callable, Sequence
from typing import Any

from models.assessments.evidence import Progress, Study, unwatched
from models.evaluation.best_months import best_months
from models.evaluation.best_quotas import best_quotas
from models.evaluation.grids import risk_grids, season_grids
from models.evaluation.search import Found, Objective, find_best
from models.fishery import Fishery
from models.operating_model import OperatingModel
from models.scenario import Scenario

from .. import jobs
from ..jobs import Job
from ..server.cache import CachedResults
from ..storage import fisheries
from . import runs
from .spreading import among_workers


def preparation(fishery: Fishery) -> Job:
    """The fit and its checks."""
    return _job(_fit_key(_prepare, fishery), _prepare, fishery)


def preparation_so_far(fishery: Fishery) -> Job | None:
    """The same, but only if it has already been started."""
    key = _fit_key(_prepare, fishery)
    started = CachedResults("long work").holds(key) or jobs.find(jobs.job_id(key))
    return preparation(fishery) if started else None


def study(fishery: Fishery) -> Job:
    return _job(_fit_key(_study, fishery), _study, fishery)


def grids(fishery: Fishery, scenario: Scenario) -> Job:
    return _scenario_job(risk_grids, fishery, scenario)


def grids_of_season(fishery: Fishery, scenario: Scenario) -> Job:
    return _scenario_job(season_grids, fishery, scenario)


def trials(fishery: Fishery, scenarios: Sequence[Scenario]) -> Job:
    return _scenario_job(runs.trials, fishery, tuple(scenarios))


def refits(fishery: Fishery, scenarios: Sequence[Scenario]) -> Job:
    """It leaves their outcomes in the cache."""
    return _scenario_job(_refits, fishery, tuple(scenarios))


def best(fishery: Fishery, start: Scenario, objective: Objective) -> Job:
    return _scenario_job(_best, fishery, start, objective)


def quotas(fishery: Fishery, scenario: Scenario, risk_limit: float) -> Job:
    return _scenario_job(best_quotas, fishery, scenario, risk_limit)


def months(fishery: Fishery, scenario: Scenario) -> Job:
    return _scenario_job(best_months, fishery, scenario)


def _fit_key(task: Callable[..., Any], fishery: Fishery) -> tuple[str, str]:
    # Costs and presets do not reach a fit, so adding them does not undo this work.
    basis: list[object] = [
        fishery.history and fishery.history.fingerprint,
        fishery.model,
        fishery.tables,
    ]
    basis += [fishery.season.first_month] * bool(fishery.tables)
    basis += [(each.name, each.model) for each in fishery.stocks]
    basis += [(stock, each.fingerprint) for stock, each in fishery.members.items()]
    return task.__name__, jobs.job_id(basis)


def _scenario_job(task: Callable[..., Any], fishery: Fishery, *arguments: Any) -> Job:
    key = (task.__name__, jobs.job_id([fishery.fingerprint, arguments]))
    return _job(key, task, fishery, *arguments)


def _job(key: tuple[str, str], task: Callable[..., Any], fishery: Fishery, *arguments: Any) -> Job:
    results = CachedResults("long work")
    if results.holds(key):
        result = results(key, lambda: _run(task, fishery, *arguments, unwatched))
        return Job(jobs.job_id(key), "done", result=result)
    job = jobs.submit(key, _run, task, fishery, *arguments)
    if job.state == "done":
        results(key, lambda: job.result)
    return job


def _run(task: Callable[..., Any], fishery: Fishery, *arguments: Any) -> Any:
    return task(fisheries.with_model(fishery), *arguments)


def _prepare(model: OperatingModel, progress: Progress) -> bool:
    model.assessment.prepare(progress)
    return True


def _study(model: OperatingModel, progress: Progress) -> Study:
    assert model.assessment.study, "only a model that has slow checks is asked for them"
    return model.assessment.study(progress)


def _best(
    model: OperatingModel, start: Scenario, objective: Objective, progress: Progress
) -> Found:
    return find_best(model, start, objective, progress, among_workers)


def _refits(model: OperatingModel, scenarios: Sequence[Scenario], progress: Progress) -> bool:
    for done, scenario in enumerate(scenarios):
        progress(done / len(scenarios), f"Refitting in each of {scenario.futures:,} futures")
        runs.outcome(model, scenario)
    return True
