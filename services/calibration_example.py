"""A fishery to calibrate, simulated from the king prawn report's estimates."""

from typing import Any

import numpy as np
import tomlkit

from models.assessments.lengths.options import KIND
from models.assessments.lengths.simulated import Design, Simulated, simulated

from .fields import Settings
from .fisheries import load_folder, locate
from .folders import SETTINGS_FILE
from .reading.table import csv_of

SOURCE = "king-prawn"
_FIRST_YEAR, _LAST_YEAR = 1958, 2010
_GRADES = ((1, 27), (28, 33), (34, 37), (38, 43), (44, 47), (48, 53), (54, 75))


def report_design() -> Design:
    """The data that sections 22.2.1 to 22.2.4 describe. The history of effort is made up."""

    def month(year: int, of_year: int = 1) -> int:
        return 12 * (year - _FIRST_YEAR) + of_year - 1

    years = np.arange(_FIRST_YEAR, _LAST_YEAR + 1)
    in_queensland = [(1991, 1, 3), (1991, 2, 3), (2001, 12, 3), (1993, 8, 4), (1993, 9, 4)]
    in_queensland += [(2002, 9, 4), (2009, 3, 5)]
    return Design(
        effort=np.interp(years, [1958, 1985, 2003, 2008], [2000, 28_000, 30_000, 24_000]),
        rates_from=tuple(map(month, (1984, 1984, 1984, 1969, 1989, 1989))),
        surveyed=tuple(year - _FIRST_YEAR for year in (2000, 2007, 2008, 2009, 2010)),
        measured=(
            *((month(1991) + later, region) for later in range(24) for region in range(3)),
            *((month(year, of_year), region) for year, of_year, region in in_queensland),
        ),
        graded=tuple((month(1997, 11) + later, 5) for later in range(136)),
        grades=_GRADES,
    )


def simulation(seed: int) -> Simulated:
    return simulated(load_folder(locate(SOURCE).folder), report_design(), seed)


def folder_of(made: Simulated, settings: Settings) -> dict[str, bytes]:
    names = {table: f"simulated-{table}.csv" for table in made.tables}
    files = {names[table]: csv_of(rows) for table, rows in made.tables.items()}
    return {SETTINGS_FILE: tomlkit.dumps(settings | {"tables": names}).encode(), **files}


def example_settings() -> Settings:
    """The case study's biology and costs. Each estimate gives way to a round first guess."""
    stated = locate(SOURCE).settings()
    model = {k: v for k, v in stated["model"].items() if k not in ("year", "effort")}

    def guessed(estimates: list[dict[str, Any]], guess: float) -> list[dict[str, Any]]:
        return [{"regions": each["regions"], "estimate": guess} for each in estimates]

    recruitment, fishing = model["recruitment"], model["fishing"]
    model |= {
        "kind": KIND,
        "natural_mortality": {"estimate": 0.2, "se": 0.05},
        "moves": [
            move | ({"times_logistic_of": {"estimate": 0}} if "times_logistic_of" in move else {})
            for move in model["moves"]
        ],
        "recruitment": recruitment
        | {
            "steepness_logit": {"estimate": 0, "se": 0.7},
            "log_unfished": guessed(recruitment["log_unfished"], 0),
            "mode_month": guessed(recruitment["mode_month"], 2),
            "concentration": guessed(recruitment["concentration"], 1),
        },
        "fishing": {
            "length_at_half_selection": guessed(fishing["length_at_half_selection"], 28),
            "selection_slope": {"estimate": 0.7},
            "catchability_amplitude": {"estimate": 0.1},
            "catchability_first_month": fishing["catchability_first_month"],
            "catchability_phase": guessed(fishing["catchability_phase"], 0),
            "effort_moves": fishing["effort_moves"],
        },
    }
    levers = ("crew_share_percent", "discount_percent", "displaced_percent")
    return {
        "format": stated["format"],
        "name": "King prawn (simulated)",
        "credit": f"Simulated from the estimates of: {stated['credit']}",
        "caution": "The data are simulated. They are not the record of any real fishery.",
        **{key: stated[key] for key in ("units", "regions", "map", "season", "costs")},
        "model": model,
        "levers": {name: stated["levers"][name] for name in levers},
        "basis": {"catches": "assumed"},
    }
