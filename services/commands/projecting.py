"""The commands `run`, `reference` and `evaluate`."""

from typing import Annotated, Any

import typer

from models.evaluation.options import options_named
from models.evaluation.worlds import Verdicts, try_out
from models.fishery import STATUS_QUO
from models.presets import build_scenario

from ..results import records, strategy_records
from ..results.reference_records import reference_record
from ..terminal import decisions
from ..terminal.console import print_record, progress_bar
from .command_options import (
    PROJECTING,
    AsJson,
    Preset,
    Presets,
    with_options,
)
from .running import levers_in, opened


@with_options(*PROJECTING)
def run(preset: Preset = STATUS_QUO, as_json: AsJson = False, **options: Any) -> None:
    """Project a scenario: stock, catch, profit and the chance of closure."""
    model, notes = opened(options)
    scenario = build_scenario(model, preset, levers_in(options))
    print_record(records.run_record(model, scenario), notes, as_json, decisions.show_run)


@with_options(*PROJECTING)
def reference(
    preset: Preset = STATUS_QUO,
    future_trend: Annotated[
        bool, typer.Option("--future-trend", help="Let creep and cost growth run for ten years.")
    ] = False,
    best_months: Annotated[
        bool, typer.Option("--best-months", help="Also find the best months to fish.")
    ] = False,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Give MSY, MEY and the catch rates that break even."""
    model, notes = opened(options)
    scenario = build_scenario(model, preset, levers_in(options))
    record = reference_record(model, scenario, future_trend, best_months)
    print_record(record, notes, as_json, decisions.show_reference)


@with_options(*PROJECTING)
def evaluate(
    preset: Presets = None,
    weights: Annotated[
        str,
        typer.Option(metavar="MODEL:WEIGHT,…", help="Of the operating models; 0 leaves one out."),
    ] = "",
    risk_limit: Annotated[
        float | None, typer.Option(help="In per cent, for any one year; 10 unless set.")
    ] = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Try each option in each operating model."""
    model, notes = opened(options)
    chosen = options_named(model, preset or [], levers_in(options))
    with progress_bar() as progress:
        trials = try_out(model, [option.scenario for option in chosen], progress)
    verdicts = Verdicts.of(trials, weights, risk_limit)
    record = strategy_records.evaluation_record(model, chosen, verdicts)
    print_record(record, notes, as_json, decisions.show_evaluation)
