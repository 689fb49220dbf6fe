"""The arguments and the groups of options that the commands share."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import typer

from models.assessments.state_space.options import GROUPS, PRIOR_MEDIANS

from ..reading.logbook import ROLES as LOGBOOK_ROLES
from ..reading.table import MARKINGS, OF_FLEETS, OF_LENGTHS, ROLES

Files = Annotated[
    list[str], typer.Argument(help="Tables: CSV, text, workbooks, or other tools' input.")
]
Source = Annotated[
    list[str] | None,
    typer.Argument(
        help="A fishery's id, folder or files; yearly tables; lengths; or a finished assessment."
    ),
]
Preset = Annotated[str, typer.Option(help="A named set of lever values.")]
InForce = Annotated[str | None, typer.Option(help="The adopted strategy, or else the status quo.")]
Presets = Annotated[list[str] | None, typer.Option(help="An option to compare; all if none.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="LEVER=VALUE", help="Move a lever.")
]
Accepted = Annotated[
    list[Path] | None,
    typer.Option(
        help="In place of a fit: Stock Synthesis, FLStock, a table at age, JABBA, ICES XML or "
        "draws. Repeat it for states of nature."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def _option(kind: Any, help_text: str, **more: Any) -> Any:
    return Annotated[kind | None, typer.Option(help=help_text, **more)]


COLUMN_ROLES = (*ROLES, *MARKINGS, *OF_LENGTHS, *OF_FLEETS)
READING = {
    "stock": _option(
        list[str], "Which stock, of a table or workbook with several. Repeat it with --mixed."
    ),
    "column": _option(
        list[str], f"A column's role: {', '.join(COLUMN_ROLES)}.", metavar="NAME=ROLE"
    ),
    "sheet": _option(str, "The one sheet of a workbook to read."),
    "header": _option(
        int, "The line that holds the names, and so the table.", metavar="LINE", min=1
    ),
    "zones": _option(bool, "Manage the table's zones and sectors apart."),
    "decimal": _option(Literal[".", ","], "The decimal mark, if it is unclear."),
    "blank_catch": _option(
        Literal["unknown", "zero"], "What a year with no catch means. An unknown one is estimated."
    ),
    "errors": _option(str, "The file that holds standard errors, if it is unclear."),
    "index": _option(list[str], "A column to fit, or 'catch/effort'. Repeat it for several."),
    "length_unit": _option(Literal["cm", "mm", "in"], "Of a table of lengths that does not say."),
    "classes": _option(Literal["middles", "lower"], "What a length says of its class, if unclear."),
    "site": _option(str, "The one site whose lengths to use; all are pooled unless set."),
    "sex": _option(str, "And the one sex."),
    "year": _option(
        int,
        "Of lengths that have none; or the one that a table of fleets forecasts.",
        min=1800,
        max=2200,
    ),
    "mixed": _option(bool, "Take a table of fleets by stocks as one mixed fishery."),
    "held": _option(
        list[str], "A stock to hold at today's abundance, with no fit.", metavar="STOCK"
    ),
    "same": _option(list[str], "Two spellings of one stock or fleet.", metavar="SPELLING=NAME"),
    "efforts": _option(Literal["sum", "largest"], "A fleet's effort, where a year's rows differ."),
    "quotas": _option(Literal["stock", "fleet"], "Whose the quota in a row is, if it is unclear."),
}
LIFE = {
    "life": _option(
        list[str],
        "The animal's biology, as in linf=100,k=0.2,m=0.3,l50=66,l95=70. Also mk, t0, max_age, "
        "sl50, sl95, steepness, spawning=oct-dec, spawning_catchability, unit=mm and "
        "published=linf+k. Any left out are estimated.",
        metavar="NAME=VALUE,…",
    ),
    "trips": _option(Path, "A table of how many fish each trip caught, for a bag limit."),
}
MANAGING = {
    "managed_by": _option(
        Literal["effort", "catch"], "What is limited; catch if there is a TAC column or no effort."
    ),
}
BY_AGE = {
    "reference": _option(
        list[str], "An assessment's blim, btrigger, fmsy or target.", metavar="NAME=VALUE"
    ),
    "ages": _option(str, "The ages of mean F, where the file does not say.", metavar="2-6"),
    "average_years": _option(
        int, "The last years whose weights are carried on; 3 unless set.", min=1
    ),
    "selectivity_years": _option(int, "And whose F at age is; 3 unless set.", min=1),
    "weights": _option(
        str,
        "Of the states of nature, as 25,50,25. For evaluate, also MODEL:WEIGHT of any operating "
        "model; 0 leaves one out.",
    ),
}
FITTING = {
    "model": _option(
        Literal["annual", "state-space", "life-history"],
        "How to fit; annual unless set. --mixed implies state-space, and --life life-history.",
    ),
    "shape": _option(Literal["schaefer", "fox", "pella"], "The production curve."),
    "start": _option(Literal["estimated", "unfished"], "The first year's biomass."),
    "creep": _option(str, "Past creep: none, proportional, additive, or a percentage."),
    "draws": _option(int, "Bootstrap refits, or draws of a state-space fit or a calibration."),
    "timing": _option(Literal["start", "mid"], "When in the year the index is taken."),
    "q_break": _option(int, "The first year of a new catchability.", metavar="YEAR"),
    "fishing_power": _option(str, "The column that catchability follows.", metavar="COLUMN"),
    "resilience": _option(Literal["very-low", "low", "medium", "high"], "A prior on r."),
    "start_depletion": _option(float, "A prior on the first year's biomass over unfished."),
    "retrospective": _option(int, "How many last years to leave off in turn.", metavar="N"),
}
STATE_SPACE = {
    "group": _option(str, f"The kind of animal: {', '.join(GROUPS)}.", metavar="NAME"),
    "prior": _option(
        list[str], f"A prior on {', '.join(PRIOR_MEDIANS)}.", metavar="NAME=MEDIAN,SD"
    ),
    "process_error": _option(float, "Fix the process error's σ."),
    "index_error": _option(float, "Fix the index error's σ."),
    "persistence": _option(float, "Fix the process error's autocorrelation."),
    "like_jabba": _option(bool, "Use JABBA's priors on q and on the errors."),
    "seed": _option(int, "For the sampler's random numbers."),
}
LOGBOOK = {
    "terms": _option(str, "Columns to add in turn, joined by commas. The year comes first."),
    "column": _option(
        list[str], f"A column's role: {', '.join(LOGBOOK_ROLES)}.", metavar="NAME=ROLE"
    ),
    "decimal": READING["decimal"],
    "dates": _option(Literal["day-first", "month-first"], "Their order, if it is unclear."),
    "rows": _option(Literal["boat-day", "shot"], "What one row is, if it is unclear."),
    "first_month": _option(str, "The month in which the fishing year starts."),
    "most_catch": _option(float, "The largest catch that one row can have."),
    "most_effort": _option(float, "The most effort that one row can have."),
    "areas": _option(str, "The area codes that are allowed, joined by commas."),
    "grids": _option(str, "The grid codes that are allowed."),
    "latitude": _option(str, "Its bounds.", metavar="LOW,HIGH"),
    "longitude": _option(str, "Its bounds.", metavar="LOW,HIGH"),
    "fewest_years": _option(int, "Drop boats that fished in fewer years."),
    "fewest_boats": _option(int, "Show no figure that rests on fewer boats; 5 unless set."),
    "missing_gear": _option(
        Literal["carry", "present", "omit"],
        "Use the boat's last record; also take a device to be fitted; or omit the row.",
    ),
    "part_years": _option(
        Literal["drop", "keep"], "A first or last year that is covered in part; dropped unless set."
    ),
    "nil_catches": _option(Literal["count", "drop"], "They count in a hurdle model, unless set."),
    "interaction": _option(
        Literal["none", "year-area", "year-month-area"], "Let each year have its own pattern."
    ),
    "area_weights": _option(str, "Each area's size, for that.", metavar="AREA:SIZE,…"),
    "lunar": _option(bool, "Add the moon's phase, from the date."),
    "target_share": _option(float, "Keep rows with at least this per cent of all their catch."),
    "targets": _option(str, "Keep rows with these codes in the target column."),
}
# Each is a field of `tags.Choices`.
TAGS = {
    "growth_days": _option(float, "The fewest days at liberty for growth; 14 unless set."),
    "mixing_days": _option(float, "Z leaves out recaptures before this day; 30 unless set."),
    "most_days": _option(float, "And those after this day."),
    "class_width": _option(float, "Of the size-transition matrix's classes."),
    "bands": _option(str, "Latitudes that divide regions.", metavar="LATITUDE,…"),
    "natural_mortality": _option(float, "M, a year, so that F is Z less M."),
    "reporting": _option(float, "The per cent of caught tags that are reported, to give F and M."),
    "column": _option(list[str], "A column's role, such as release-date.", metavar="NAME=ROLE"),
    "decimal": LOGBOOK["decimal"],
    "dates": LOGBOOK["dates"],
    "male": _option(str, "The code for a male, where sexes are numbers."),
    "south": _option(bool, "Latitudes with no sign are south of the equator."),
}
OPENING = (READING, MANAGING, FITTING, STATE_SPACE, LIFE)
# Of the commands that project a fishery.
PROJECTING = ({"source": Source, "settings": Settings, "accepted": Accepted}, *OPENING, BY_AGE)

Command = TypeVar("Command", bound=Callable[..., object])


def with_options(*groups: dict[str, Any]) -> Callable[[Command], Command]:
    """A command that takes these groups too, as its **options. Each is None unless it is given."""

    def declare(command: Command) -> Command:
        own = [*inspect.signature(command).parameters.values()][:-1]
        shared = {name: kind for group in groups for name, kind in group.items()}
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for name, kind in shared.items()
        ]
        vars(command)["__signature__"] = inspect.Signature([*own, *added])
        command.__annotations__ |= shared
        return command

    return declare
