"""The commands that prepare a fishery's inputs, from rain, logbooks, surveys and tags."""

from pathlib import Path
from typing import Annotated, Any

import typer

from models.analyses.rainfall.fit import Sharing
from models.analyses.rainfall.forecast import Choices
from models.errors import InputError

from ..reading import File
from ..results import records
from ..sources import logbooks, rain_forecasts
from ..sources.surveys import from_files as estimate_from_surveys
from ..sources.tag_copies import Copy, Original
from ..sources.tags import Study, choices_from
from ..storage import fisheries
from ..terminal import analyses
from ..terminal.console import write
from .answers import Answer
from .command_options import LOGBOOK, TAGS, with_options
from .opening import pairs
from .tag_records import tags_record


def forecast(
    files: Annotated[
        list[Path], typer.Argument(help="Daily rain, and a table of catches by region.")
    ],
    season: Annotated[
        int | None, typer.Option(help="The one after the last catch, unless given.")
    ] = None,
    weights: Annotated[
        Sharing, typer.Option(help="How far regions share their rain weights.")
    ] = "shared",
    by_effort: Annotated[bool, typer.Option(help="Weight each season by its effort.")] = True,
    prune: Annotated[bool, typer.Option(help="Drop the rain indices that do not help.")] = True,
    survey: Annotated[bool, typer.Option(help="Use a survey column, if there is one.")] = True,
    draws: Annotated[int, typer.Option(help="Bootstrap draws.")] = 1000,
) -> Answer:
    """Forecast a season's potential catch from the rain before it."""
    choices = Choices(season, weights, by_effort, prune, survey, draws)
    made = rain_forecasts.from_files([File.at(path) for path in files], choices)
    return Answer(records.forecast_record(made), made.notes, analyses.show_forecast)


@with_options(LOGBOOK)
def standardise(
    logbook: Annotated[
        Path, typer.Argument(help="CSV, xlsx or Parquet, a row for each day or shot.")
    ],
    out: Annotated[Path | None, typer.Option(help="A CSV file for the yearly table.")] = None,
    dropped: Annotated[Path | None, typer.Option(help="A CSV file for the lines dropped.")] = None,
    **options: Any,
) -> Answer:
    """Clean a logbook, and make an index of abundance and a series of fishing power."""
    if any(path and path.resolve() == logbook.resolve() for path in (out, dropped)):
        raise InputError("That would write over the logbook. Choose another file.")
    options["roles"] = pairs("--column", options.pop("column"), "ROLE")
    made = logbooks.Attempt(logbook.name)
    made.result = logbooks.from_file(logbook, options, made)
    if out:
        write(out, logbooks.yearly_csv(made))
    if dropped:
        write(dropped, logbooks.dropped_lines(made.result, "all"))
    record = records.logbook_record(made.result)
    return Answer(record, made.notes, analyses.show_standardised)


def surveys(
    files: Annotated[list[Path], typer.Argument(help="Tables of shots, grids and species.")],
    out: Annotated[
        Path | None, typer.Option(help="A new folder, for a fishery made from it.")
    ] = None,
) -> Answer:
    """Estimate fishing mortality at age from two surveys, and the effort between them."""
    found = estimate_from_surveys([File.at(path) for path in files])
    if out:
        fisheries.write_folder(found.folder(out.name), out)
    return Answer(records.surveys_record(found.species), found.notes, analyses.show_surveys)


@with_options(TAGS)
def tags(
    files: Annotated[list[Path], typer.Argument(help="Releases, recaptures and perhaps effort.")],
    fishery: Annotated[
        str | None, typer.Option(help="A fishery's id or folder, to set the estimates beside.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A new folder, for a copy of it with the estimates in it.")
    ] = None,
    **options: Any,
) -> Answer:
    """Estimate growth, movement and mortality from tagged animals."""
    if out and not fishery:
        raise InputError("--out saves a copy of a fishery. Say which, with --fishery.")
    options["roles"] = pairs("--column", options.pop("column"), "ROLE")
    original = Original.named(fishery) if fishery else None
    study = Study([File.at(path) for path in files], choices_from(options))
    found = study.read(original.fishery if original else None).findings()
    copy = Copy(original, study, found) if original else None
    if copy and out:
        copy.write(out)
    return Answer(*tags_record(study, found, copy), analyses.show_tags)
