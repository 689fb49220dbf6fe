"""Reference points as plain data: the JSON of `trynet reference`. Scripts depend on these keys."""

import math

from models.assessments.status import Status
from models.economics.long_run import LongRun, mey_reason
from models.economics.reference import BreakEven, SteadyState
from models.evaluation.best_months import best_months
from models.evaluation.references import books_by_hull, mey_by_power, trigger_record
from models.features import DAILY_COSTS, STOCKS
from models.operating_model import OperatingModel
from models.projection import parts, planning
from models.scenario import Scenario

from . import runs
from .fleet_answers import answers_record
from .records import Record, by_month, heading, provenance


def reference_record(
    model: OperatingModel, scenario: Scenario, trend: bool = False, months: bool = False
) -> Record:
    """With the best `months`, MSY has its own pattern, and every figure about money has MEY's."""
    for_msy = for_mey = scenario
    if months:
        best = best_months(model, scenario)
        for_msy, for_mey = best["msy"][1].scenario, best.get("mey", best["msy"])[1].scenario
    fishery, points = model.fishery, model.reference_points(for_mey, trend)
    msy = model.reference_points(for_msy, trend).msy if model.status(scenario).has_msy else None
    of_msy = {n: x for n, x in runs.intervals(model, for_msy, trend).items() if "msy" in n}
    response = model.effort_response(for_mey, trend)
    long_run = fishery.costs and LongRun(response, fishery, for_mey)
    return {
        **heading(fishery),
        **provenance(model, scenario),
        "future_trend": trend,
        **_steady_state("msy", msy),
        **_steady_state("f01", points.f01),
        **_per_recruit(model.status(scenario), {"msy": msy, "mey": points.mey}),
        **_steady_state("mey", points.mey),
        "mey_note": mey_reason(points, response, for_mey, model.status(scenario).has_msy) or None,
        "profit_mey": points.mey and long_run and float(long_run.books(points.mey.effort).profit),
        **_steady_state("mey_variable", points.mey_variable),
        "intervals": {n: [*x] for n, x in (runs.intervals(model, for_mey, trend) | of_msy).items()},
        "break_even_catch_rate": _break_even(points.break_even),
        "break_even_catch_rate_variable": _break_even(points.break_even_variable),
        "catch_rate_msy_by_month": msy and by_month(fishery, msy.catch_rates),
        "catch_rate_mey_variable_by_month": points.mey_variable
        and by_month(fishery, points.mey_variable.catch_rates),
        **(_patterns(model, for_msy, "") | _patterns(model, for_mey, "_mey") if months else {}),
        **(_other_fleets(model, scenario) if model.has(DAILY_COSTS) else {}),
        "past_closures": _past_closures(model, scenario),
        **(answers_record(model, scenario, trend) if model.has(STOCKS) else {}),
    }


def _patterns(model: OperatingModel, scenario: Scenario, aim: str) -> Record:
    return {
        f"effort_share{aim}": by_month(model.fishery, parts.pattern(model, scenario)),
        f"effort_by_month{aim}": scenario.effort_by_month,
    }


def _other_fleets(model: OperatingModel, scenario: Scenario) -> Record:
    fleets = mey_by_power(model, scenario)
    hulls = {
        books.hull.name: {
            "break_even_catch_rate": _break_even(books.points.break_even),
            "break_even_catch_rate_variable": _break_even(books.points.break_even_variable),
            **{name: getattr(books, name) for name in ("catch_rate", "gross_margin", "profit")},
            "fleet_at_mey": vars(fleet),
        }
        for books, fleet in zip(
            books_by_hull(model, scenario, planning.planned_effort(model, scenario)),
            fleets.get(True, ()),
            strict=True,
        )
    }
    past = model.forecaster.past_profits(scenario) if model.forecaster else []
    return {
        "mey_by_fishing_power": [vars(each) for each in fleets[False]],
        "hulls": hulls,
        "past_seasons": [vars(each) for each in past],
    }


def _past_closures(model: OperatingModel, scenario: Scenario) -> Record | None:
    """Trigger → the years in which it would have closed any region."""
    if not (record := trigger_record(model, scenario)):
        return None
    return {n: record.past.years[shut.any(axis=1)].tolist() for n, shut in record.closed.items()}


def _steady_state(name: str, state: SteadyState | None) -> Record:
    return {
        name: state and state.catch,
        f"effort_{name}": state and state.effort,
        f"catch_rate_{name}": state and state.catch_rate,
        f"f_{name}": state and state.f,
        f"depletion_{name}": state and state.depletion,
    }


def _per_recruit(status: Status, states: dict[str, SteadyState | None]) -> Record:
    """With the assessment's own points, in its own unit."""
    if not (own := status.benchmarks):
        return {}
    levels = {"unfished": 1.0, "blim": own.blim, "btrigger": own.btrigger}
    record: Record = {name: level and level * own.unfished for name, level in levels.items()}
    record |= {"msy_proxy": own.msy_proxy or None, "f_meaning": own.f_meaning}
    record["managed_at"] = {"name": own.fmsy_name, "f": own.fmsy, "depletion": own.msy_level}
    for name, state in states.items():
        recruits = state and state.counted["recruits"]
        record[f"spr_{name}"] = state and state.counted["spr"]
        record[f"yield_per_recruit_{name}"] = state.catch / recruits if state and recruits else None
    return record


def _break_even(rate: BreakEven | None) -> float | None:
    """None also where no catch rate could pay."""
    return rate.average if rate and math.isfinite(rate.average) else None
