"""The commands that read, fit and project a fishery."""

import re
import sys
from contextlib import nullcontext
from typing import Annotated, Any

import typer

from models.assessments.fit_options import FitOptions
from models.assessments.state_space.options import StateSpaceOptions
from models.errors import InputError
from models.evaluation.options import options_named
from models.evaluation.rebuilding import USUAL_CHANCE
from models.evaluation.worlds import Verdicts, try_out
from models.fishery import ADOPTED, STATUS_QUO, ModelChoice
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario

from ..reading import ReadOptions, assessments_in, roles_in_words, tables_by_stock
from ..reading.history import history_of
from ..reading.measured import Measured, read_measured
from ..results import plans, records, strategy_records
from ..results.fit_records import fit_record
from ..results.mixed_records import fits_record, table_record
from ..results.reference_records import reference_record
from ..sources import many_stocks
from ..storage import fisheries
from ..terminal import decisions, fits
from ..terminal.console import print_record, progress_bar
from ..terminal.mixed import show_fleets, show_mixed_run
from ..terminal.plans import show_decisions, show_rebuilding
from . import mixed
from .command_options import (
    OPENING,
    PROJECTING,
    READING,
    AsJson,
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


def opened(options: dict[str, Any]) -> tuple[OperatingModel, tuple[str, ...]]:
    """A lever that names a zone or a sector asks for the table's to be managed apart."""
    if options["zones"] is None and not mixed.is_asked_for(options["source"], options):
        options = options | {"zones": any(map(_NAMES_A_PART.match, options.get("settings") or ()))}
    with progress_bar() if sys.stderr.isatty() else nullcontext() as progress:
        return open_source(options["source"], options, options.get("accepted"), progress)


def opened_alone(command: str, options: dict[str, Any]) -> tuple[OperatingModel, tuple[str, ...]]:
    """For a command that is about one stock. It refuses several before any is fitted."""
    if mixed.is_asked_for(options["source"], options):
        raise InputError(
            f"{command} is for one stock, and a mixed fishery has several. Give that stock's own "
            "fishery or table, or try quotas with run, as in --set quota=STOCK:-15%."
        )
    return opened(options)


def levers_in(options: dict[str, Any]) -> dict[str, str]:
    return pairs("--set", options["settings"], "VALUE")


@with_options(READING)
def read(files: Files, as_json: AsJson = False, **options: Any) -> None:
    """Show how files are read, and every guess that was made."""
    if options["mixed"]:
        table = mixed.read_table(files, options, read_options(options))
        print_record(table_record(table), tuple(table.notes), as_json, show_fleets)
        return
    measured = read_measured(fisheries.files_at(files), read_options(options), are_expected=False)
    if measured.lengths:
        _read_lengths(measured, files, as_json, read_options(options))
        return
    asked = read_options(options)
    try:
        reading = fisheries.read_files(files, asked)
    except InputError as error:
        raise error if asked.stock else mixed.offering_mixed(error, files) from None
    notes = (roles_in_words(reading.table), *reading.notes)
    found = assessments_in(fisheries.files_at(files), asked.stock)
    imported = next(iter(found.values())) if found else None
    print_record(records.read_record(reading, imported), notes, as_json, fits.show_reading)


def _read_lengths(
    measured: Measured, files: list[str], as_json: bool, options: ReadOptions
) -> None:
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
    print_record(record, notes, as_json, fits.show_lengths)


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
    if model.fishery.fleets:
        print_record(fits_record(model), notes, as_json, fits.show_stocks)
    else:
        print_record(fit_record(model), notes, as_json, fits.show_fit)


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
    with progress_bar(transient=False) as progress:
        return many_stocks.fit_on_every_core(stocks, model, progress)


@with_options(*PROJECTING)
def run(preset: Preset = STATUS_QUO, as_json: AsJson = False, **options: Any) -> None:
    """Project a scenario: stock, catch, profit and the chance of closure."""
    model, notes = opened(options)
    scenario = build_scenario(model, preset, levers_in(options))
    show = show_mixed_run if model.fishery.fleets else decisions.show_run
    print_record(records.run_record(model, scenario), notes, as_json, show)


@with_options(*PROJECTING)
def reference(
    preset: Preset = STATUS_QUO,
    future_trend: Annotated[
        bool, typer.Option("--future-trend", help="Let creep and cost growth run for trend_years.")
    ] = False,
    best_months: Annotated[
        bool, typer.Option("--best-months", help="Also find the best months to fish.")
    ] = False,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Give MSY, MEY and the catch rates that break even."""
    model, notes = opened(options)
    mixed.check_has_a_future(model)
    scenario = build_scenario(model, preset, levers_in(options))
    record = reference_record(model, scenario, future_trend, best_months)
    print_record(record, notes, as_json, decisions.show_reference)


def strategy_asked(model: OperatingModel, preset: str | None, given: dict[str, Any]) -> Scenario:
    preset = preset or (ADOPTED if model.fishery.adopted else STATUS_QUO)
    return build_scenario(model, preset, levers_in(given))


@with_options(*PROJECTING)
def rebuild(
    preset: InForce = None,
    by: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The deadline; Tmax unless set.")
    ] = None,
    chance: Annotated[
        float, typer.Option(metavar="PERCENT", help="Of being at the target then.")
    ] = USUAL_CHANCE,
    as_json: AsJson = False,
    **given: Any,
) -> None:
    """Give Tmin, Tmax, and the highest constant catch and F that rebuild the stock in time."""
    model, notes = opened_alone("rebuild", given)
    record = plans.rebuilding_record(model, strategy_asked(model, preset, given), by, chance)
    print_record(record, notes, as_json, show_rebuilding)


@with_options(*PROJECTING)
def decision_table(
    preset: InForce = None,
    catch: Annotated[list[float] | None, typer.Option(help="A constant catch to add.")] = None,
    as_json: AsJson = False,
    **given: Any,
) -> None:
    """Give the stock by year, for each catch stream in each state of nature."""
    model, notes = opened_alone("decision-table", given)
    record = plans.decisions_record(model, strategy_asked(model, preset, given), catch or ())
    print_record(record, notes, as_json, show_decisions)


@with_options(*PROJECTING)
def evaluate(
    preset: Presets = None,
    risk_limit: Annotated[
        float | None, typer.Option(help="In per cent, for any one year; 10 unless set.")
    ] = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Try each option in each operating model."""
    model, notes = opened(options)
    mixed.check_has_a_future(model)
    chosen = options_named(model, preset or [], levers_in(options))
    with progress_bar() as progress:
        trials = try_out(model, [option.scenario for option in chosen], progress)
    by_name = ",".join(each for each in (options["weights"] or "").split(",") if ":" in each)
    verdicts = Verdicts.of(trials, by_name, risk_limit)
    record = strategy_records.evaluation_record(model, chosen, verdicts)
    print_record(record, notes, as_json, decisions.show_evaluation)
