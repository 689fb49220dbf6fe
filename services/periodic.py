"""A user's catch and effort by month or by week, as a delay-difference fishery."""

from functools import cache

import tomlkit

from models.assessments.delay.simulated import BIOLOGY, simulated
from models.basics.figures import rounded
from models.basics.tables import Columns
from models.errors import InputError
from models.fishery import Fishery
from models.levers import as_text

from . import drafts
from .folders import SETTINGS_FILE, Settings, fishery_from, in_memory
from .reading import File, read_columns
from .reading.columns import names_year, role_of, units_named, units_of, words_of
from .reading.table import csv_of

NEEDED = {
    "life.mortality": "natural mortality",
    "life.k": "the growth rate",
    "life.age": "the age at recruitment",
}
EXAMPLE_FIELDS = {
    "name": "Simulated prawn",
    "life.mortality": as_text(rounded(12 * BIOLOGY["natural_mortality"])),
    "life.k": as_text(BIOLOGY["k"]),
    "life.age": as_text(rounded(12 * BIOLOGY["recruit_age"])),
}
_TABLE = "periods.csv"


def _holds(name: str) -> str:
    words, role = set(words_of(name)), role_of(name)
    if role == "effort":
        return "other_effort" if "other" in words else "effort"
    if role == "catch":
        return role
    return next(iter(sorted(words & {"month", "week"})), "year" if names_year(name) else "")


def _columns(file: File, table: Columns) -> dict[str, str]:
    """The file's own name for each column that the model needs."""
    found: dict[str, str] = {}
    for name in table:
        if (role := _holds(name)) and found.setdefault(role, name) != name:
            raise InputError(
                f"In {file.name}, '{found[role]}' and '{name}' could both be the {role}. Keep one."
            )
    if not {"year", "catch", "effort"} <= set(found) or ("month" in found) == ("week" in found):
        raise InputError(
            f"{file.name} needs columns called year, month (or week), catch and "
            "effort. Name them so."
        )
    return found


def _folder(file: File, typed: drafts.Fields) -> tuple[Settings, dict[str, bytes], drafts.Fields]:
    table, fields = read_columns(file), drafts.with_numbers(typed, *NEEDED, "model.steepness")
    names = _columns(file, table)
    if lacking := [words for path, words in NEEDED.items() if not fields.get(path)]:
        raise InputError(f"The model still needs {', '.join(lacking)}. Fill that in.")
    periods, stated = 12 if "month" in names else 52, units_of(names["catch"], names["effort"])
    creep = fields.get("model.creep") or "0"
    model = {
        "kind": "delay-difference",
        "periods": periods,
        "natural_mortality": fields["life.mortality"] / periods,
        "k": fields["life.k"],
        "recruit_age": fields["life.age"] / 12,
        "steepness": fields.get("model.steepness"),
        "start": fields.get("model.start"),
        "creep": creep if creep == "estimated" else float(creep),
        "availability": "estimated" if fields.get("model.availability") == "estimated" else None,
    }
    settings: Settings = drafts.new_settings() | {
        "name": " ".join(str(fields.get("name") or file.name).split()),
        "units": units_named(
            fields.get("units.catch") or stated.catch, fields.get("units.effort") or stated.effort
        ).model_dump(),
        "tables": {"periods": _TABLE},
        "season": {"first_month": fields.get("season.first_month") or "jan"},
        "model": {key: value for key, value in model.items() if value is not None},
    }
    settings["basis"] |= {"periods": "yours", "growth": "yours"}
    rows = zip(*(table[name] for name in names.values()), strict=True)
    cells = [["" if cell is None else as_text(cell) for cell in row] for row in rows]
    return settings, {_TABLE: csv_of([list(names), *cells])}, fields


def to_fit(file: File, typed: drafts.Fields) -> Fishery:
    settings, files, _ = _folder(file, typed)
    return fishery_from(settings, in_memory(files), "draft", saved=True)


def to_save(file: File, typed: drafts.Fields) -> dict[str, bytes]:
    (settings, files, fields), fitted = _folder(file, typed), to_fit(file, typed)
    drafts.add_costs_and_season(settings, fields)
    if "costs" in settings:
        table = fitted.tables["periods"]
        years = len(set(table["year"]))
        settings["costs"]["price_at_catch"] = rounded(
            sum(map(float, filter(None, table["catch"]))) / years
        )
    drafts.add_options(settings, fishery_from(settings, in_memory(files), "draft", saved=True))
    return files | {SETTINGS_FILE: tomlkit.dumps(settings).encode()}


@cache
def example_files() -> tuple[File, ...]:
    rows = [
        [as_text(cell) for cell in row] for row in zip(*simulated().table.values(), strict=True)
    ]
    return (
        File(
            "Simulated months.csv", csv_of([["year", "month", "catch (t)", "effort (days)"], *rows])
        ),
    )
