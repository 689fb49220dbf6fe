"""The JSON of `options`. Scripts depend on these keys."""

from collections.abc import Sequence

from models.evaluation.catch_options import CatchOption, CatchOptions, Year, catch_options
from models.fishery import Fishery
from models.operating_model import OperatingModel
from models.scenario import Scenario

from .records import Record, heading, provenance

_STOCK_IS = {
    "opening": "at the start of the year",
    "spawning": "at spawning time",
    "mean": "the year's mean",
}


def options_record(model: OperatingModel, scenario: Scenario, typed: Sequence[str] = ()) -> Record:
    table, fishery = catch_options(model, scenario, typed), model.fishery
    return {
        **heading(fishery),
        **provenance(model, scenario),
        "year": table.year,
        "limit_on": table.kind,
        "last_limit": table.in_force,
        "biomass_is": _STOCK_IS[table.stock_is],
        "interim": [
            {"year": each.year, "biomass": each.biomass, **_fishing(each, fishery)}
            for each in table.interim
        ],
        "opening_biomass": table.opening.biomass,
        "options": [_option(table, row, fishery) for row in table.rows],
    }


def _fishing(year: Year | None, fishery: Fishery) -> Record:
    names = ("catch", "landings", "discards", "f", "effort")
    by_sector = year and dict(zip((e.id for e in fishery.sectors), year.by_sector, strict=True))
    return {name: year and getattr(year, name) for name in names} | {"catch_by_sector": by_sector}


def _option(table: CatchOptions, row: CatchOption, fishery: Fishery) -> Record:
    changes = {
        "biomass": table.biomass_change(row),
        "catch": table.catch_change(row),
        "limit": table.limit_change(row),
    }
    return {
        "basis": row.basis,
        "label": row.label,
        "limit": row.limit if row.during else None,
        **_fishing(row.during, fishery),
        "biomass": row.after and row.after.biomass,
        "depletion": row.after and row.after.depletion,
        **{f"{n}_change_percent": None if x is None else 100 * x for n, x in changes.items()},
        "p_below_limit": row.p_below_limit,
        "note": row.why_not or None,
    }
