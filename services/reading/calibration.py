"""A calibration's tables, with their columns under the names that the model reads."""

import re

from models.basics.tables import Columns
from models.errors import InputError

from .cells import File
from .columns import labelled_by, names_year, role_of, says, weight_in, words_of
from .headings import without_unit
from .plain import months_numbered, names_by_role, read_columns

_OWN_NAMES = {
    "sex": "sex",
    "survey": "survey",
    "recruits": "recruits|recruit|recruitment|recruit index|recruitment index",
    "biomass": "biomass|biomass index",
    "length": "length|from length|length from|min length|carapace length|cl",
    "to_length": "to length|length to|max length",
    "count": "count|number|numbers|n|frequency",
    "weight": "weight|boxes",
    "fitted_to": "fitted to",
}
_KNOWN_BY = {
    "catches": {"catch"},
    "surveys": {"recruits", "biomass"},
    "lengths": {"count"},
    "grades": {"weight"},
    "posterior": {"fitted_to"},
}


def _holds(name: str) -> str:
    bare = " ".join(words_of(without_unit(name)))
    for role, spellings in _OWN_NAMES.items():
        if re.fullmatch(f"({spellings})( mm| cm| kg)?", bare):
            return role
    if role := {"catch": "catch", "effort": "effort", "index": "catch_rate"}.get(role_of(name), ""):
        return role
    if labelled_by(name) == "month":
        return "" if says(name, "quarter", "week") else "month"
    return "year" if names_year(name) else "region" * (labelled_by(name) == "zone")


def kind_of(file: File) -> str:
    roles = set(map(_holds, read_columns(file)))
    kinds = [kind for kind, marks in _KNOWN_BY.items() if marks & roles]
    if "posterior" in kinds or len(kinds) == 1:
        return kinds[-1]
    raise InputError(
        f"It is not clear what {file.name} holds. Give each table just one of these columns: catch "
        "(monthly catches), recruits or biomass (surveys), count (lengths) or weight (grades)."
    )


def calibration_table(file: File, called: str, catch_unit: str) -> Columns:
    """Columns that it does not know keep their names, and the model says that they are unused."""
    if called == "posterior":
        return read_columns(file, ".")
    table = read_columns(file)
    names = names_by_role(file, {name: _holds(name) or name for name in table})
    if {"fishing", "financial", "fy", "fyear", "season"} & set(words_of(names.get("year", ""))):
        raise InputError(
            f"'{names['year']}' in {file.name} may not be the calendar's. Give each month's "
            "calendar year, in a column called year."
        )
    unit, stated = weight_in(names.get("catch", "")), weight_in(catch_unit)
    if unit and stated and unit != stated:
        raise InputError(
            f"{file.name} has its catch in {unit}, and fishery.toml in {stated}. Make them agree."
        )
    return months_numbered({_holds(name) or name: cells for name, cells in table.items()})
