"""The JSON of `advise` and `evaluate`."""

import math
from collections.abc import Sequence

from models.basics.arrays import Floats
from models.evaluation.advice import Advice, IndexRead, advise
from models.evaluation.hindsight import CAUSES, Series, hindsight
from models.evaluation.options import Option
from models.evaluation.record import record_of
from models.evaluation.worlds import Verdicts
from models.operating_model import OperatingModel
from models.projection.strategies import managers_of
from models.scenario import Scenario

from .records import Record, heading, provenance


def advice_record(model: OperatingModel, scenario: Scenario) -> Record:
    advice, managers = advise(model, scenario), managers_of(model, scenario)
    return {
        **heading(model.fishery),
        **provenance(model, scenario),
        "rule": scenario.rule,
        "source": managers.rule.source,
        "settings": managers.settings,
        "year": advice.year,
        "newest_data": advice.newest_data,
        "limit_on": advice.kind,
        "limit": advice.limit,
        "limits": advice.limits,
        "ofl": advice.ofl,
        "before_change_limit": advice.before_change_limit,
        "last_limit": advice.last_limit,
        "last_limit_basis": advice.last_basis,
        "effort_cap": advice.effort_cap,
        "steps": [each._asdict() for each in advice.steps],
        "index_unit": advice.index_unit,
        "index": advice.index and _index_record(advice.index),
        "checks": [vars(each) for each in advice.checks],
        "exceptional": advice.exceptional,
        "record": [row._asdict() for row in record_of(model)],
        "hindsight": _hindsight_record(model, scenario, advice),
    }


def _listed(values: Floats) -> list[float | None]:
    return [None if math.isnan(each) else each for each in values.tolist()]


def _hindsight_record(model: OperatingModel, scenario: Scenario, advice: Advice) -> Record:
    found = hindsight(model, scenario, advice)
    names = {"depletion": "level", "catch": "catch", "f": "f"}

    def forecast(made: Series) -> Record:
        return {"years": made.years.tolist()} | {
            key: dict(zip(("low", "median", "high"), getattr(made, name).T.tolist(), strict=True))
            for key, name in names.items()
        }

    happened = found.happened and {
        "years": found.happened.years.tolist(),
        **{key: _listed(getattr(found.happened, name)) for key, name in names.items()},
    }
    return {
        "forecasts": [{"for": year, **forecast(each)} for year, each in found.forecasts.items()],
        "happened": happened,
        "changes": [
            {
                "since": each.since,
                "before": each.before,
                "now": each.now,
                "causes": {cause: each.owing_to(cause) for cause in dict.fromkeys(CAUSES.values())},
                "parts": dict(each.parts),
            }
            for each in found.changes
        ],
    }


def _index_record(index: IndexRead) -> Record:
    return {
        "name": index.name or None,
        "years": index.years.tolist(),
        "given": _listed(index.given),
        "read": _listed(index.read),
    }


def evaluation_record(
    model: OperatingModel, options: Sequence[Option], verdicts: Verdicts
) -> Record:
    """An option is known by its preset. One that was changed from an earlier one gets a mark."""
    trials, places = verdicts.trials, dict[str, int]()
    for at, option in enumerate(options):
        places[option.preset + "-changed" * (option.preset in places)] = at

    def names(at: int) -> list[str]:
        return list(verdicts.figures(verdicts.counted[0], at))

    return {
        **heading(model.fishery),
        **provenance(model, options[-1].scenario),
        "risk_limit": verdicts.risk_limit,
        "operating_models": {
            key: {
                "name": name,
                "weight": verdicts.weights[key],
                "risk_from": trials.first_year + verdicts.years_spared(key),
            }
            for key, name in trials.names.items()
        },
        "results": {
            option: {
                world: verdicts.figures(world, at) | {"passes": verdicts.passes(world, at)}
                for world in trials.names
            }
            for option, at in places.items()
        },
        "weighted": {
            o: {n: verdicts.weighted(at, n) for n in names(at)} for o, at in places.items()
        },
        "worst": {o: {n: verdicts.worst(at, n)[1] for n in names(at)} for o, at in places.items()},
        "passes": {option: verdicts.passes_all(at) for option, at in places.items()},
    }
