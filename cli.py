"""The `trynet` command. docs/command-line.md describes it."""

import inspect
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from models.address import to_query
from models.analyses.rainfall.fit import Sharing
from models.analyses.rainfall.forecast import Choices
from models.assessments.likelihood.options import FitOptions
from models.assessments.state_space.options import StateSpaceOptions
from models.errors import InputError
from models.evaluation.options import options_named, to_pin
from models.evaluation.worlds import Verdicts, try_out
from models.fishery import ADOPTED, STATUS_QUO, ModelChoice
from models.operating_model import OperatingModel
from models.presets import build_scenario
from pages import reporting
from services import reports
from services.commands.command_options import (
    FITTING,
    LOGBOOK,
    READING,
    STATE_SPACE,
    TAGS,
    Accepted,
    AsJson,
    Files,
    Preset,
    Presets,
    Settings,
    Source,
)
from services.commands.opening import model_settings, open_source, pairs, read_options
from services.commands.tag_records import tags_record
from services.jobs.shared import SharedQueue
from services.reading import File, assessment_in, roles_in_words, tables_by_stock
from services.results import records, strategy_records
from services.results.fit_records import fit_record
from services.results.reference_records import reference_record
from services.server.settings import settings as server_settings
from services.server.version import version
from services.sources import logbooks, many_stocks, rain_forecasts, surveys
from services.sources.tag_copies import Copy, Original
from services.sources.tags import Study, choices_from
from services.storage import fisheries
from services.terminal import analyses, decisions, fits
from services.terminal.console import print_any_letter, print_record, progress_bar

commands = typer.Typer(
    help="Try a fishery management decision before you make it.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_OWN_FLAGS = ("--help", "--version")
_NAMES_A_PART = re.compile(r"\s*(effort_by_|mixing|closures\s*=(.*,)?\s*(?!all\b|none)\w)")


def command_with(*groups: dict[str, Any]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """A command that takes these groups of options too, as its **options."""

    def declare(function: Callable[..., None]) -> Callable[..., None]:
        own = [*inspect.signature(function).parameters.values()][:-1]
        shared = {name: kind for group in groups for name, kind in group.items()}
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for name, kind in shared.items()
        ]
        vars(function)["__signature__"] = inspect.Signature([*own, *added])
        function.__annotations__ |= shared
        return commands.command()(function)

    return declare


@commands.callback(invoke_without_command=True)
def before_any(
    asked: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if asked:
        print(f"Trynet {version()}")
        raise typer.Exit


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="8050, or any free port if that is taken.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Serve the dashboard. This is the default."""
    from pages import dashboard  # no other command needs Dash

    dashboard.serve(host, port, browser)


@commands.command()
def worker() -> None:
    """Run the background jobs of servers that share a Redis."""
    if not (url := server_settings().redis):
        raise InputError(
            "A worker takes its jobs from Redis. Set TRYNET_REDIS, as the server has it."
        )
    SharedQueue(url).work()


@command_with(READING)
def read(files: Files, as_json: AsJson = False, **options: Any) -> None:
    """Show how files are read, and every guess that was made."""
    reading = fisheries.read_files(files, read_options(options))
    notes = (roles_in_words(reading.table), *reading.notes)
    imported = assessment_in(File.at(Path(files[0])))
    print_record(records.read_record(reading, imported), notes, as_json, fits.show_reading)


@command_with(READING, FITTING, STATE_SPACE)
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
    model, notes = _open(source, options)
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


@command_with(READING, FITTING, STATE_SPACE)
def run(
    source: Source = None,
    preset: Preset = STATUS_QUO,
    settings: Settings = None,
    accepted: Accepted = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Project a scenario: stock, catch, profit and the chance of closure."""
    model, notes = _open(source, options, accepted, settings)
    scenario = build_scenario(model, preset, pairs("--set", settings, "VALUE"))
    print_record(records.run_record(model, scenario), notes, as_json, decisions.show_run)


@command_with(READING, FITTING, STATE_SPACE)
def reference(
    source: Source = None,
    preset: Preset = STATUS_QUO,
    settings: Settings = None,
    accepted: Accepted = None,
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
    model, notes = _open(source, options, accepted, settings)
    scenario = build_scenario(model, preset, pairs("--set", settings, "VALUE"))
    record = reference_record(model, scenario, future_trend, best_months)
    print_record(record, notes, as_json, decisions.show_reference)


@command_with(READING, FITTING, STATE_SPACE)
def advise(
    source: Source = None,
    preset: Annotated[
        str | None, typer.Option(help="The adopted strategy, or else the status quo.")
    ] = None,
    settings: Settings = None,
    accepted: Accepted = None,
    out: Annotated[Path | None, typer.Option(help="Also record it, on one page of PDF.")] = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Give next year's limit under a harvest rule, with its arithmetic."""
    if out and out.suffix.casefold() != ".pdf":
        raise InputError(f"--out {out} must end in .pdf.")
    model, notes = _open(source, options, accepted, settings)
    preset = preset or (ADOPTED if model.fishery.adopted else STATUS_QUO)
    scenario = build_scenario(model, preset, pairs("--set", settings, "VALUE"))
    record = strategy_records.advice_record(model, scenario)
    if out:
        _write(out, reporting.advice_record(model, scenario))
    print_record(record, notes, as_json, decisions.show_advice)


@command_with(READING, FITTING, STATE_SPACE)
def evaluate(
    source: Source = None,
    preset: Presets = None,
    settings: Settings = None,
    weights: Annotated[
        str,
        typer.Option(metavar="MODEL:WEIGHT,…", help="Of the operating models; 0 leaves one out."),
    ] = "",
    risk_limit: Annotated[
        float | None, typer.Option(help="In per cent, for any one year; 10 unless set.")
    ] = None,
    accepted: Accepted = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Try each option in each operating model."""
    model, notes = _open(source, options, accepted, settings)
    chosen = options_named(model, preset or [], pairs("--set", settings, "VALUE"))
    with progress_bar() as progress:
        trials = try_out(model, [option.scenario for option in chosen], progress)
    verdicts = Verdicts.of(trials, weights, risk_limit)
    record = strategy_records.evaluation_record(model, chosen, verdicts)
    print_record(record, notes, as_json, decisions.show_evaluation)


@command_with(READING, FITTING, STATE_SPACE)
def report(
    context: typer.Context,
    out: Annotated[Path, typer.Option(help="The file to write: .pdf, .docx, .pptx or .xlsx.")],
    source: Source = None,
    preset: Presets = None,
    settings: Settings = None,
    question: Annotated[str, typer.Option(help="The question before the group.")] = "",
    recommendation: Annotated[str, typer.Option(help="What the group recommends.")] = "",
    accepted: Accepted = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Compare options in a decision paper (PDF or Word), a PowerPoint deck or an Excel workbook."""
    if (ending := out.suffix.casefold()[1:]) not in reports.FORMATS:
        raise InputError(f"--out {out} must end in one of: .{', .'.join(reports.FORMATS)}.")
    model, _ = _open(source, options, accepted, settings)
    chosen = options_named(model, preset or [], pairs("--set", settings, "VALUE"))
    link = f"trynet {(subprocess.list2cmdline if os.name == 'nt' else shlex.join)(context.obj)}"
    if source and len(source) == 1 and fisheries.is_served(source[0], model.fishery):
        pins = [("pin", to_pin(model, option)) for option in chosen]
        query = to_query(
            fisheries.open_fishery(source[0]), chosen[0].preset, chosen[0].scenario, pins
        )
        link = f"http://127.0.0.1:8050/compare?{query}"
    made = reporting.report(
        model, chosen, ending, link, question=question, recommendation=recommendation
    )
    _write(out, made)
    print(json.dumps({"file": str(out), "link": link}) if as_json else f"Wrote {out}.")


@commands.command()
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
    as_json: AsJson = False,
) -> None:
    """Forecast a season's potential catch from the rain before it."""
    choices = Choices(season, weights, by_effort, prune, survey, draws)
    made = rain_forecasts.from_files([File.at(path) for path in files], choices)
    print_record(records.forecast_record(made), made.notes, as_json, analyses.show_forecast)


@command_with(LOGBOOK)
def standardise(
    logbook: Annotated[
        Path, typer.Argument(help="CSV, xlsx or Parquet, a row for each day or shot.")
    ],
    out: Annotated[Path | None, typer.Option(help="A CSV file for the yearly table.")] = None,
    dropped: Annotated[Path | None, typer.Option(help="A CSV file for the lines dropped.")] = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Clean a logbook, and make an index of abundance and a series of fishing power."""
    if any(path and path.resolve() == logbook.resolve() for path in (out, dropped)):
        raise InputError("That would write over the logbook. Choose another file.")
    options["roles"] = pairs("--column", options.pop("column"), "ROLE")
    made = logbooks.Attempt(logbook.name)
    made.result = logbooks.from_file(logbook, options, made)
    if out:
        _write(out, logbooks.yearly_csv(made))
    if dropped:
        _write(dropped, logbooks.dropped_lines(made.result, "all"))
    print_record(
        records.logbook_record(made.result), made.notes, as_json, analyses.show_standardised
    )


@commands.command("surveys")
def estimate_from_surveys(
    files: Annotated[list[Path], typer.Argument(help="Tables of shots, grids and species.")],
    out: Annotated[
        Path | None, typer.Option(help="A new folder, for a fishery made from it.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Estimate fishing mortality at age from two surveys, and the effort between them."""
    found = surveys.from_files([File.at(path) for path in files])
    if out:
        fisheries.write_folder(found.folder(out.name), out)
    print_record(records.surveys_record(found.species), found.notes, as_json, analyses.show_surveys)


@command_with(TAGS)
def tags(
    files: Annotated[list[Path], typer.Argument(help="Releases, recaptures and perhaps effort.")],
    fishery: Annotated[
        str | None, typer.Option(help="A fishery's id or folder, to set the estimates beside.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A new folder, for a copy of it with the estimates in it.")
    ] = None,
    as_json: AsJson = False,
    **options: Any,
) -> None:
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
    print_record(*tags_record(study, found, copy), as_json, analyses.show_tags)


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another file.") from None


def _open(
    source: list[str] | None,
    options: dict[str, Any],
    accepted: Path | None = None,
    levers: list[str] | None = None,
) -> tuple[OperatingModel, tuple[str, ...]]:
    if options["zones"] is None:
        options = options | {"zones": any(map(_NAMES_A_PART.match, levers or ()))}
    if not sys.stderr.isatty():
        return open_source(source, options, accepted)
    with progress_bar() as progress:
        return open_source(source, options, accepted, progress)


def is_serving(arguments: list[str]) -> bool:
    first = next(iter(arguments), "serve")
    return first == "serve" or (first.startswith("-") and first not in _OWN_FLAGS)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    print_any_letter()
    if is_serving(arguments) and arguments[:1] != ["serve"]:
        arguments = ["serve", *arguments]
    try:
        commands(arguments, prog_name="trynet", obj=arguments)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
