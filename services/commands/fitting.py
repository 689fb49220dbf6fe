"""The commands `read` and `fit`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from models.assessments.likelihood.options import FitOptions
from models.assessments.state_space.options import StateSpaceOptions
from models.errors import InputError
from models.fishery import ModelChoice

from ..reading import File, assessment_in, roles_in_words, tables_by_stock
from ..results import records
from ..results.fit_records import fit_record
from ..sources import many_stocks
from ..storage import fisheries
from ..terminal import fits
from ..terminal.console import print_record, progress_bar
from .command_options import (
    OPENING,
    READING,
    AsJson,
    Files,
    Source,
    with_options,
)
from .opening import model_settings, read_options
from .running import opened


@with_options(READING)
def read(files: Files, as_json: AsJson = False, **options: Any) -> None:
    """Show how files are read, and every guess that was made."""
    reading = fisheries.read_files(files, read_options(options))
    notes = (roles_in_words(reading.table), *reading.notes)
    imported = assessment_in(File.at(Path(files[0])))
    print_record(records.read_record(reading, imported), notes, as_json, fits.show_reading)


@with_options(*OPENING)
def fit(
    source: Source = None,
    all_stocks: Annotated[
        bool, typer.Option("--all-stocks", help="Fit every stock of a long table.")
    ] = False,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Fit the stock model, and say whether the fit can be trusted."""
    if all_stocks:
        print_record({"stocks": _fit_all(source or [], options)}, (), as_json, fits.show_stocks)
        return
    model, notes = opened(options | {"source": source})
    print_record(fit_record(model), notes, as_json, fits.show_fit)


def _fit_all(files: list[str], options: dict[str, Any]) -> dict[str, records.Record]:
    if options["stock"] or not files:
        raise InputError("--all-stocks fits every stock of a table. Give one, and no --stock.")
    model = model_settings(options)
    checked_as = StateSpaceOptions if model.get("kind") == "state-space" else FitOptions
    ModelChoice(**model).read_as(checked_as, "")  # once, and not once a stock
    reading = fisheries.with_fishing_power(read_options(options), model)
    stocks = tables_by_stock(fisheries.files_at(files), reading)
    with progress_bar(transient=False) as progress:
        return many_stocks.fit_on_every_core(stocks, model, progress)
