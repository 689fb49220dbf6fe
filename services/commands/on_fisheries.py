"""The commands that read, fit and project a fishery."""

import re
import sys
from contextlib import AbstractContextManager, nullcontext
from typing import Annotated, Any

import typer

from models.assessments.fit_options import FitOptions
from models.assessments.state_space.options import StateSpaceOptions
from models.basics.progress import Progress, unwatched
from models.errors import InputError
from models.evaluation.rebuilding import USUAL_CHANCE
from models.fishery import STATUS_QUO, ModelChoice
from models.operating_model import OperatingModel
from models.presets import build_scenario

from ..reading import ReadOptions, assessments_in, roles_in_words, tables_by_stock
from ..reading.history import history_of
from ..reading.measured import Measured, read_measured
from ..results import plans, records
from ..results.mixed_records import table_record
from ..sources import many_stocks
from ..storage import fisheries
from ..terminal import decisions, fits
from ..terminal.console import progress_bar
from ..terminal.mixed import show_fleets, show_mixed_run
from ..terminal.plans import show_decisions, show_rebuilding
from . import answers, mixed
from .answers import Answer, strategy_asked
from .command_options import (
    OPENING,
    PROJECTING,
    READING,
    Files,
    InForce,
    Preset,
    Presets,
    Source,
    with_options,
)
from .opening import model_settings, open_source, pairs, read_options

_NAMES_A_PART = re.compile(
    r"\s*(effort_by_|allocation|mixing|closures\s*=(.*,)?\s*(?!all\b|none)\w)"
)


def watching() -> AbstractContextManager[Progress | None]:
    """A bar, if there is a terminal to show it."""
    return progress_bar() if sys.stderr.isatty() else nullcontext()


def opened(options: dict[str, Any]) -> tuple[OperatingModel, tuple[str, ...]]:
    """A lever that names a zone or a sector asks for the table's to be managed apart."""
    if options["zones"] is None and not mixed.is_asked_for(options["source"], options):
        options = options | {"zones": any(map(_NAMES_A_PART.match, options.get("settings") or ()))}
    with watching() as progress:
        return open_source(options["source"], options, options.get("accepted"), progress)


def opened_alone(command: str, options: dict[str, Any]) -> tuple[OperatingModel, tuple[str, ...]]:
    """For a command that is about one stock. It refuses several before any is fitted."""
    if mixed.is_asked_for(options["source"], options):
        raise mixed.for_one_stock(command)
    return opened(options)


def levers_in(options: dict[str, Any]) -> dict[str, str]:
    return pairs("--set", options["settings"], "VALUE")


@with_options(READING)
def read(files: Files, **options: Any) -> Answer:
    """Show how files are read, and every guess that was made."""
    if options["mixed"]:
        table = mixed.read_table(files, options, read_options(options))
        return Answer(table_record(table), tuple(table.notes), show_fleets)
    measured = read_measured(fisheries.files_at(files), read_options(options), are_expected=False)
    if measured.lengths:
        return _read_lengths(measured, files, read_options(options))
    asked = read_options(options)
    try:
        reading = fisheries.read_files(files, asked)
    except InputError as error:
        raise error if asked.stock else mixed.offering_mixed(error, files) from None
    notes = (roles_in_words(reading.table), *reading.notes)
    found = assessments_in(fisheries.files_at(files), asked.stock)
    imported = next(iter(found.values())) if found else None
    return Answer(records.read_record(reading, imported), notes, fits.show_reading)


def _read_lengths(measured: Measured, files: list[str], options: ReadOptions) -> Answer:
    assert measured.lengths
    samples, notes = measured.lengths.samples, measured.notes
    record: records.Record = {"name": measured.lengths.name}
    if measured.catches:
        reading = history_of(measured.catches, files, options, int(samples.years[-1]))
        record = records.read_record(reading) | record
        notes += (roles_in_words(reading.table), *reading.notes)
    record["lengths"] = {
        "unit": measured.lengths.unit or None,
        "edges": samples.edges.tolist(),
        "counts": dict(zip(map(str, samples.years), samples.counts.tolist(), strict=True)),
    }
    return Answer(record, notes, fits.show_lengths)


@with_options(*OPENING)
def fit(
    source: Source = None,
    all_stocks: Annotated[
        bool, typer.Option("--all-stocks", help="Fit every stock of a long table.")
    ] = False,
    **options: Any,
) -> Answer:
    """Fit the stock model, and say whether the fit can be trusted."""
    if all_stocks:
        return Answer({"stocks": _fit_all(source or [], options)}, (), fits.show_stocks)
    model, notes = opened(options | {"source": source})
    show = fits.show_stocks if model.fishery.fleets else fits.show_fit
    return Answer(answers.fit(model), notes, show)


def _fit_all(files: list[str], options: dict[str, Any]) -> dict[str, records.Record]:
    if options["stock"] or not files:
        raise InputError("--all-stocks fits every stock of a table. Give one, and no --stock.")
    if options["mixed"]:
        raise InputError("--mixed fits every stock already. Leave out --all-stocks.")
    model = model_settings(options)
    if options["life"] or model.get("kind") == "life-history":
        raise InputError("A biology is one stock's. Choose it with --stock, not --all-stocks.")
    checked_as = StateSpaceOptions if model.get("kind") == "state-space" else FitOptions
    ModelChoice(**model).read_as(checked_as, "")  # once, and not once a stock
    reading = fisheries.with_fishing_power(read_options(options), model)
    stocks = tables_by_stock(fisheries.files_at(files), reading)
    with watching() as progress:
        return many_stocks.fit_on_every_core(stocks, model, progress or unwatched)


@with_options(*PROJECTING)
def run(preset: Preset = STATUS_QUO, **options: Any) -> Answer:
    """Project a scenario: stock, catch, profit and the chance of closure."""
    model, notes = opened(options)
    scenario = build_scenario(model, preset, levers_in(options))
    show = show_mixed_run if model.fishery.fleets else decisions.show_run
    return Answer(records.run_record(model, scenario), notes, show)


@with_options(*PROJECTING)
def reference(
    preset: Preset = STATUS_QUO,
    future_trend: Annotated[
        bool, typer.Option("--future-trend", help="Let creep and cost growth run for trend_years.")
    ] = False,
    best_months: Annotated[
        bool, typer.Option("--best-months", help="Also find the best months to fish.")
    ] = False,
    **options: Any,
) -> Answer:
    """Give MSY, MEY and the catch rates that break even."""
    model, notes = opened(options)
    record = answers.reference(model, preset, levers_in(options), future_trend, best_months)
    return Answer(record, notes, decisions.show_reference)


@with_options(*PROJECTING)
def rebuild(
    preset: InForce = None,
    by: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The deadline; Tmax unless set.")
    ] = None,
    chance: Annotated[
        float, typer.Option(metavar="PERCENT", help="Of being at the target then.")
    ] = USUAL_CHANCE,
    **given: Any,
) -> Answer:
    """Give Tmin, Tmax, and the highest constant catch and F that rebuild the stock in time."""
    model, notes = opened_alone("rebuild", given)
    scenario = strategy_asked(model, preset, levers_in(given))
    record = plans.rebuilding_record(model, scenario, by, chance)
    return Answer(record, notes, show_rebuilding)


@with_options(*PROJECTING)
def decision_table(
    preset: InForce = None,
    catch: Annotated[list[float] | None, typer.Option(help="A constant catch to add.")] = None,
    **given: Any,
) -> Answer:
    """Give the stock by year, for each catch stream in each state of nature."""
    model, notes = opened_alone("decision-table", given)
    scenario = strategy_asked(model, preset, levers_in(given))
    record = plans.decisions_record(model, scenario, catch or ())
    return Answer(record, notes, show_decisions)


@with_options(*PROJECTING)
def evaluate(
    preset: Presets = None,
    risk_limit: Annotated[
        float | None, typer.Option(help="In per cent, for any one year; 10 unless set.")
    ] = None,
    **options: Any,
) -> Answer:
    """Try each option in each operating model."""
    model, notes = opened(options)
    by_name = ",".join(each for each in (options["weights"] or "").split(",") if ":" in each)
    with watching() as progress:
        record = answers.evaluation(
            model, preset or [], levers_in(options), by_name, risk_limit, progress or unwatched
        )
    return Answer(record, notes, decisions.show_evaluation)
