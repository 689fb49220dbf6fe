"""Results as plain data: the JSON that the commands print. Scripts depend on these keys."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from models.analyses.logbooks.standardise import Standardised
from models.analyses.rainfall.forecast import Forecast
from models.analyses.surveys.estimate import SpeciesEstimate
from models.assessments.status import Band, raised
from models.basics.arrays import Floats
from models.evaluation.chokes import month_of_stopping, todays_efforts
from models.evaluation.measures import MEASURES, Measure
from models.evaluation.outings import Outings, outings_of
from models.evaluation.performance import Area, Performance, Species
from models.evaluation.statistics import QUADRANTS
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.management.benchmarks import Benchmarks
from models.operating_model import OperatingModel
from models.scenario import SIZE_RULES, Scenario

from ..reading import Imported, Reading
from . import runs

Record = dict[str, Any]
_OF_LEVELS: tuple[str, ...] = (
    "biomass",
    "depletion",
    "p_below_limit",
    "p_above_target",
    "p_above_last_year",
)
_OF_LEVELS += ("stock", "risk", "risk_ever", "rebuild", "npv", "prob1", "prob2", "prob3")


def read_record(reading: Reading, imported: Imported | None = None) -> Record:
    """The year after the last catch is listed only if an index has it."""
    history = reading.history
    runs_on = any(np.isfinite(values[-1]) for values in history.columns.values())
    count = len(history.years) + runs_on

    def listed(values: Floats) -> list[float | None]:
        return [None if math.isnan(x) else x for x in history.run_on(values)[:count].tolist()]

    return {
        "name": reading.table.name,
        "units": {"catch": reading.units.catch, "effort": reading.units.effort},
        "parts": reading.table.parts,
        "season": reading.table.season,
        "columns": {column.name: column.role for column in reading.table.columns},
        "years": list(range(history.years[0], history.years[0] + count)),
        "catch": listed(history.catch),
        **({"estimated_catch_years": list(history.estimated)} if history.estimated else {}),
        "effort": None if history.effort is None else listed(history.effort),
        **({} if history.tac is None else {"tac": listed(history.tac)}),
        "indices": {name: listed(values) for name, values in history.indices.items()},
        "errors": {name: listed(values) for name, values in history.errors.items()},
        **({"assessment": _assessment(imported)} if imported else {}),
    }


def _assessment(imported: Imported) -> Record:
    return {
        "tool": imported.tool,
        "measure": imported.measure,
        "biomass": imported.biomass,
        "total_biomass": imported.total_biomass or None,
        **imported.figures,
        "draws": len(imported.draws.get("r", ())),
    }


def forecast_record(made: Forecast) -> Record:
    regions = {
        fit.name: {
            "potential_catch": fit.forecast,
            "coefficients": fit.coefficients,
            "sigma": fit.sigma,
            **dict(
                zip(
                    ("eta_early", "phi_early", "eta_late", "phi_late"),
                    fit.shape.tolist(),
                    strict=True,
                )
            ),
        }
        for fit in made.regions
    }
    return {
        "season": made.season,
        "potential_catch": made.potential_catch,
        "forecast_error": made.error,
        "confidence": list(made.confidence),
        "prediction": list(made.prediction),
        "regions": regions,
    }


def run_record(model: OperatingModel, scenario: Scenario) -> Record:
    fishery, result = model.fishery, runs.performance(model, scenario)
    scores, judged = runs.scores(model, scenario), runs.statistics(model, scenario)
    status = model.status(scenario)
    own = status.benchmarks
    sectors = list(zip(fishery.sectors, result.sectors, strict=True))
    # Where every stock is held, these would only say that nothing changes.
    unknown = () if not result.stocks or any(e.depletion for e in result.stocks) else _OF_LEVELS
    outings = outings_of(fishery, status, result, result)
    return {
        **heading(fishery),
        **provenance(model, scenario),
        "years": result.years.tolist(),
        **{key: None if key in unknown else _by_year(result.by_year.get(key)) for key in MEASURES},
        "measure": {
            "name": own.measure if own else "biomass",
            "unit": fishery.units.stock,
        },
        "reproduces": status.reproduces,
        "depletion_as_fitted": _by_year(result.depletion_as_fitted),
        "mean_catch": _band(result.mean_catch),
        "mean_profit": result.money and _band(result.money.mean_profit),
        "npv": None if unknown else result.money and _band(result.money.npv),
        "boats_today": runs.boats_today(model, scenario),
        "bound_by": {bound.name.lower(): share for bound, share in result.bound.items()},
        "payback_year": runs.payback(model, scenario),
        "effort_without_room": np.asarray(result.effort_without_room).tolist(),
        "p_closed_by_month": by_month(fishery, result.p_closed.mean(axis=0)),
        "by_region": dict(zip(fishery.region_ids, map(_area, result.regions), strict=True)),
        "by_sector": {
            sector.id: _area(part) | _outings(outings.get(place))
            for place, (sector, part) in enumerate(sectors)
        },
        **({"kept_per_trip": _band(result.kept_per_trip)} if result.kept_per_trip else {}),
        "catch_by_sector": {
            e.id: part.catch_by_year and _band(part.catch_by_year) for e, part in sectors
        },
        "depletion_by_region": {
            name: _band(area.depletion)
            for name, area in zip(fishery.region_ids, result.regions, strict=True)
            if area.depletion
        },
        "scores": {name: _finite(scores[name]) for name in scores.futures if name not in unknown},
        "statistics": {name: x for name, x in judged.figures.items() if name not in unknown},
        "kobe": None
        if judged.kobe is None
        else dict(zip(QUADRANTS, judged.kobe.tolist(), strict=True)),
        "by_group": {name: _area(area) for name, area in result.groups.items()},
        **(_by_species(result.species) if result.species else {}),
        **(mixed_record(fishery, result) | _first_year(model, result) if result.stocks else {}),
    }


def mixed_record(fishery: Fishery, result: Performance) -> Record:
    """Stocks and fleets go by their names. With no stock assessed, no stock level is given."""
    stocks, fleets = result.stocks, [each.name for each in fishery.sectors] or [fishery.name]

    def bands(name: str) -> Record:
        return {each.name: (band := getattr(each, name)) and _known(band) for each in stocks}

    figures: tuple[str, ...] = (
        "depletion",
        "biomass",
        "catch",
        "landings",
        "value",
        "quota",
        "uncaught",
    )
    figures += ("over_quota", "uncaught_value")
    return {f"{name}_by_species": bands(name) for name in figures} | {
        "p_below_limit_by_species": {each.name: _by_year(each.p_below_limit) for each in stocks},
        "held": [each.name for each in stocks if each.facts.is_held],
        "choke": {
            fleet: None if each.usual is None else stocks[each.usual].name
            for fleet, each in zip(fleets, result.chokes, strict=True)
        },
    }


def _first_year(model: OperatingModel, result: Performance) -> Record:
    fishery, stocks = model.fishery, result.stocks
    names = [each.name for each in fishery.sectors] or [fishery.name]
    fleets = {
        name: {
            "todays_effort": today,
            "effort": float(own.effort),
            "choke": None if own.first_year is None else stocks[own.first_year].name,
            "month": month_of_stopping(own, today, fishery),
        }
        for name, own, today in zip(
            names, result.chokes, todays_efforts(model).tolist(), strict=True
        )
    }
    return {"first_year_by_fleet": fleets}


def _known(band: Band) -> Record:
    return {name: [*map(_finite, each)] for name, each in _band(band).items()}


def _by_species(species: tuple[Species, ...]) -> Record:
    return {
        "f_by_species": {each.name: each.f for each in species},
        "f01_by_species": {each.name: each.f01[1] for each in species},
        "p_over_f01_by_species": {each.name: each.p_over for each in species},
        "f_if_mixed_by_species": {each.name: each.f_if_mixed for each in species},
        "f_elsewhere_by_species": {each.name: each.f_elsewhere for each in species},
        "depletion_by_species": {each.name: _band(each.depletion) for each in species},
        "catch_by_species": {each.name: _band(each.catch) for each in species},
    }


def logbook_record(result: Standardised) -> Record:
    def listed(values: Floats) -> list[float | None]:
        return [_finite(value) for value in values.tolist()]

    power = result.power
    return {
        "years": result.years.tolist(),
        "index": listed(result.index),
        "low": listed(result.interval[0]),
        "high": listed(result.interval[1]),
        "raw": listed(result.raw),
        "chance": None if result.chance is None else listed(result.chance),
        "catch": listed(result.catch),
        "effort": listed(result.effort),
        "part_years": list(result.part_years),
        "records": result.records,
        "dropped": {rule: len(lines) for rule, lines in result.dropped.items()},
        "models": [vars(step) for step in result.steps],
        "influence": {name: listed(values) for name, values in result.influence.items()},
        "confounded": list(result.confounded),
        "fishing_power": power
        and {
            "power": listed(np.exp(power.log_power)),
            "low": listed(np.exp(power.log_power - 1.96 * power.errors)),
            "high": listed(np.exp(power.log_power + 1.96 * power.errors)),
            "gear_only": listed(np.exp(power.log_gear_only)),
            "index": listed(np.exp(power.log_abundance)),
            "effects": {name: list(pair) for name, pair in power.effects.items()},
            "boat_sd": power.boat_sd,
        },
    }


def surveys_record(found: Sequence[SpeciesEstimate]) -> Record:
    species = {
        each.name: {
            "ages": [vars(age) for age in each.ages],
            "logistic": each.logistic and vars(each.logistic),
        }
        for each in found
    }
    return {"species": species}


def heading(fishery: Fishery) -> Record:
    units, costs = fishery.units, fishery.costs
    return {
        "fishery": fishery.id,
        "name": fishery.name,
        "case_study": fishery.case_study,
        **({"simulated": True} if fishery.simulated else {}),
        "managed_by": "catch" if fishery.by_catch else "effort",
        "has_effort": fishery.has_effort,
        "units": {
            "biomass": units.stock,
            "catch": units.catch,
            "effort": units.effort,
            "catch_rate": units.catch_rate,
            "length": units.length,
            "money": costs and f"{costs.currency} of {costs.year}",
            "currency": costs and costs.currency,
        },
    }


def provenance(model: OperatingModel, scenario: Scenario) -> Record:
    """The levers used and the verdict on the fit, which go wherever its numbers go."""
    status = model.status(scenario)
    return {
        **({"benchmarks": asdict(status.benchmarks)} if status.benchmarks else {}),
        "levers": scenario.model_dump(include=set(model.levers) - scenario.idle_levers),
        "reliable": status.reliable,
        "priors": list(status.priors),
        "provisos": status.provisos,
        "warnings": raised(status.findings) + [model.fishery.caution] * bool(model.fishery.caution),
    }


def yardstick_in(record: Record) -> Yardstick:
    own, levers = record.get("benchmarks"), record["levers"]
    target, limit = (levers.get(name, 0) for name in ("target_percent", "limit_percent"))
    of_landings = any(levers.get(name) is not None for name in SIZE_RULES)
    return Yardstick(Benchmarks(**own) if own else None, target, limit, of_landings)


def _band(band: Band) -> Record:
    """A figure that there is not, such as a mean size with nothing kept, is null."""
    edges = {name: np.asarray(getattr(band, name)) for name in ("median", "low", "high")}
    return {
        name: np.where(np.isnan(each), np.array(None), each).tolist()
        for name, each in edges.items()
    }


def _by_year(figures: Band | Floats | None) -> Record | list[float] | None:
    if isinstance(figures, Band):
        return _band(figures)
    return None if figures is None else list(figures.tolist())


def measures_in(record: Record) -> Iterator[tuple[Measure, Record]]:
    """Those that a run has, each with its `median` by year, and any `low` and `high`."""
    for key, measure in MEASURES.items():
        if figures := record.get(key):
            yield measure, {"median": figures} if measure.kind == "chance" else figures


def on_record(record: Record, measure: Measure) -> bool:
    """Without effort on record, the model's own stand-in for it is not worth showing."""
    return bool(record["has_effort"]) or measure.key not in ("effort", "catch_rate")


def unit_in(record: Record, measure: Measure) -> str:
    units = record["units"]
    if measure.kind == "money":
        return str(units["money"])
    return measure.unit.format(**units, stock=units["biomass"])


def by_month(fishery: Fishery, figures: Floats) -> Record:
    """Region → month → figure."""
    months = fishery.season.months
    columns = np.broadcast_to(figures, (len(months), len(fishery.regions))).T.tolist()
    return {
        region: dict(zip(months, column, strict=True))
        for region, column in zip(fishery.region_ids, columns, strict=True)
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _area(area: Area) -> Record:
    return {
        "catch": _band(area.catch),
        "profit": area.profit and _band(area.profit),
        "p_closure": float(area.p_closure),
        "effort": area.effort and _band(area.effort),
        **({"landings": _band(area.landings)} if area.landings else {}),
    }


def _outings(outings: Outings | None) -> Record:
    """Yearly means in the middle future, for a sector that has no costs."""
    if not outings:
        return {}
    share, kept = float(outings.effort.own.mean()), outings.kept_per_trip
    return {
        "share_of_todays_trips": share,
        "trips": outings.sector.trips and share * outings.sector.trips,
        "kept_per_trip": kept and float(kept.own.mean()),
    }
