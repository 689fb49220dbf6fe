"""The `trynet` command. docs/command-line.md describes it."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any

import typer

from models.address import to_query
from models.basics.language import speaking
from models.errors import InputError
from models.evaluation.options import options_named, to_pin
from pages import reporting
from services import languages, reports
from services.commands import on_fisheries, preparing
from services.commands.command_options import PROJECTING, AsJson, InForce, Presets, with_options
from services.commands.on_fisheries import levers_in, opened, opened_alone, strategy_asked
from services.jobs.shared import SharedQueue
from services.results import strategy_records
from services.results.advice_rounds import advice_round
from services.results.option_records import options_record
from services.server.settings import settings as server_settings
from services.server.version import version
from services.storage import fisheries
from services.terminal import decisions
from services.terminal.console import print_any_letter, print_record, write
from services.terminal.options import show_options

commands = typer.Typer(
    help="Try a fishery management decision before you make it.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_OWN_FLAGS = ("--help", "--version")


@commands.callback(invoke_without_command=True)
def before_any(
    asked: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if asked:
        print(f"Trynet {version()}")
        raise typer.Exit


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


def worker() -> None:
    """Run the background jobs of servers that share a Redis."""
    if not (url := server_settings().redis):
        raise InputError(
            "A worker takes its jobs from Redis. Set TRYNET_REDIS, as the server has it."
        )
    SharedQueue(url).work()


SheetFile = Annotated[
    Path | None, typer.Option(help="Also write the two-page advice sheet: .pdf or .docx.")
]
TypedRows = Annotated[
    list[str] | None,
    typer.Option(metavar="LEVER=VALUE;…", help="A catch option to add, such as catch_cap=-20%."),
]


def _ending(out: Path, endings: Collection[str]) -> str:
    if (ending := out.suffix.casefold()[1:]) not in endings:
        raise InputError(f"--out {out} must end in one of: .{', .'.join(endings)}.")
    return ending


@with_options(*PROJECTING)
def advise(
    preset: InForce = None, out: SheetFile = None, as_json: AsJson = False, **given: Any
) -> None:
    """Give next year's limit under a harvest rule, with its arithmetic."""
    ending = _ending(out, reports.SHEETS) if out else ""
    model, notes = opened_alone("advise", given)
    scenario = strategy_asked(model, preset, given)
    record = strategy_records.advice_record(model, scenario)
    if out:
        write(out, reporting.sheet(advice_round(model, scenario), ending))
    print_record(record, notes, as_json, decisions.show_advice)


@with_options(*PROJECTING)
def options(
    preset: InForce = None,
    option: TypedRows = None,
    out: SheetFile = None,
    as_json: AsJson = False,
    **given: Any,
) -> None:
    """Give next year's catch options: each one's catch, F, stock and risk."""
    ending = _ending(out, reports.SHEETS) if out else ""
    model, notes = opened_alone("options", given)
    scenario, typed = strategy_asked(model, preset, given), option or ()
    record = options_record(model, scenario, typed)
    if out:
        write(out, reporting.sheet(advice_round(model, scenario, typed, any_lever=True), ending))
    print_record(record, notes, as_json, show_options)


@with_options(*PROJECTING)
def report(
    context: typer.Context,
    out: Annotated[
        Path, typer.Option(help="The file to write: .pdf, .docx, .pptx, .xlsx or .html.")
    ],
    preset: Presets = None,
    question: Annotated[str, typer.Option(help="The question before the group.")] = "",
    recommendation: Annotated[str, typer.Option(help="What the group recommends.")] = "",
    language: Annotated[
        str, typer.Option(help="en, es, fr, pt or id: of what fishers read.")
    ] = "en",
    as_json: AsJson = False,
    **options: Any,
) -> None:
    """Compare options in a paper (PDF or Word), a deck, a workbook or a take-home file (HTML)."""
    ending, spoken = _ending(out, [*reports.FORMATS, reports.TAKE_HOME]), languages.named(language)
    model, _ = opened(options)
    chosen = options_named(model, preset or [], levers_in(options))
    link = f"trynet {(subprocess.list2cmdline if os.name == 'nt' else shlex.join)(context.obj)}"
    source = options["source"]
    if source and len(source) == 1 and fisheries.is_served(source[0], model.fishery):
        pins = [("pin", to_pin(model, option)) for option in chosen]
        query = to_query(
            fisheries.open_fishery(source[0]), chosen[0].preset, chosen[0].scenario, pins
        )
        link = f"http://127.0.0.1:8050/compare?{query}"
    with speaking(spoken):
        made = reporting.report(
            model, chosen, ending, link, question=question, recommendation=recommendation
        )
    write(out, made)
    print(json.dumps({"file": str(out), "link": link}) if as_json else f"Wrote {out}.")


# In the order that --help lists them. Those that need pages/ are above.
for command in (
    serve,
    worker,
    on_fisheries.read,
    on_fisheries.fit,
    on_fisheries.run,
    on_fisheries.reference,
    advise,
    options,
    on_fisheries.rebuild,
    on_fisheries.decision_table,
    on_fisheries.evaluate,
    report,
    preparing.forecast,
    preparing.standardise,
    preparing.surveys,
    preparing.tags,
):
    commands.command()(command)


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
