"""A mixed fishery's table, and its stocks' fits, as plain data. Scripts depend on these keys."""

import math

import numpy as np

from models.basics.arrays import Floats
from models.errors import InputError
from models.operating_model import OperatingModel
from models.operating_models.members import assessed_stocks
from models.presets import build_scenario

from ..reading.fleets import FleetTable
from ..server.cache import CachedResults
from .fit_records import fit_record
from .records import Record, heading, provenance


def table_record(table: FleetTable) -> Record:
    record = table.record

    def listed(names: tuple[str, ...], values: Floats) -> Record:
        rows = zip(names, values.T.tolist(), strict=True)
        return {name: [None if math.isnan(x) else x for x in row] for name, row in rows}

    quotas = dict(zip(record.stocks, record.quotas.tolist(), strict=True)) | table.quotas
    return {
        "name": table.name,
        "units": {"catch": table.units.catch, "effort": table.units.effort},
        "years": record.years.tolist(),
        "stocks": list(record.stocks),
        "fleets": list(record.fleets),
        "catch_by_species": listed(record.stocks, record.catch.sum(axis=2)),
        "landings_by_species": listed(
            record.stocks, np.where(record.catch > 0, record.landings, 0).sum(axis=2)
        ),
        "index_by_species": listed(record.stocks, record.index),
        "quota_by_species": {name: None if math.isnan(x) else x for name, x in quotas.items()},
        "catch_by_fleet": listed(record.fleets, record.catch.sum(axis=1)),
        "effort_by_fleet": listed(record.fleets, record.effort),
    }


def fits_record(model: OperatingModel) -> Record:
    """Each stock's is as `fit` gives it alone. One that Trynet did not fit has the reason."""
    fishery, stocks = model.fishery, {}
    assessed = assessed_stocks(fishery, CachedResults(fishery.fingerprint))
    for stock, own in zip(fishery.stocks, assessed, strict=True):
        try:
            held = {"error": "It has no assessment, and is held at today's abundance."}
            stocks[stock.name] = fit_record(own.model) if own else held
        except InputError as error:
            stocks[stock.name] = {"error": str(error)}
    return {
        **heading(fishery),
        **provenance(model, build_scenario(model)),
        "model": fishery.model.kind,
        "stocks": stocks,
        "held": [each.name for each in model.outset.stocks if each.is_held],
    }
