"""The `trynet` command. docs/command-line.md describes it."""

import json
import sys
from collections.abc import Callable
from typing import Annotated, Literal

import typer

from models.errors import InputError
from models.fishery import STATUS_QUO
from models.presets import build_scenario
from models.stock_model import StockModel
from services import fisheries, records, terminal
from services.reading import ReadOptions

commands = typer.Typer(
    help="Try a fishery management decision before you make it.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Source = Annotated[str, typer.Argument(help="A fishery's id, its folder, or a yearly table.")]
Index = Annotated[str | None, typer.Option(help="The column to fit, or 'catch/effort'.")]
Shape = Annotated[
    Literal["schaefer", "fox", "pella"] | None, typer.Option(help="The production curve.")
]
Start = Annotated[
    Literal["estimated", "unfished"] | None, typer.Option(help="The first year's biomass.")
]
Creep = Annotated[
    str | None, typer.Option(help="Past creep: none, proportional, additive, or a percentage.")
]
Draws = Annotated[int | None, typer.Option(help="Bootstrap refits; 0 for none.")]
Decimal = Annotated[
    Literal[".", ","] | None, typer.Option(help="The file's decimal mark, if it is unclear.")
]
Preset = Annotated[str, typer.Option(help="A named set of lever values.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="LEVER=VALUE", help="Move a lever.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="8050, or any free port if that is taken.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Serve the dashboard. This is the default."""
    import app

    app.serve(host, port, browser)


@commands.command()
def fit(
    source: Source,
    index: Index = None,
    shape: Shape = None,
    start: Start = None,
    creep: Creep = None,
    draws: Draws = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Fit the annual model, and say whether the fit can be trusted."""
    model, notes = _open(source, decimal, index, shape=shape, start=start, creep=creep, draws=draws)
    _print(records.fit_record(model), notes, as_json, terminal.show_fit)


@commands.command()
def run(
    source: Source,
    preset: Preset = STATUS_QUO,
    settings: Settings = None,
    index: Index = None,
    shape: Shape = None,
    start: Start = None,
    creep: Creep = None,
    draws: Draws = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Project a scenario: stock, catch, profit and the chance of closure."""
    model, notes = _open(source, decimal, index, shape=shape, start=start, creep=creep, draws=draws)
    scenario = build_scenario(model, preset, _levers(settings))
    _print(records.run_record(model, scenario), notes, as_json, terminal.show_run)


@commands.command()
def reference(
    source: Source,
    preset: Preset = STATUS_QUO,
    settings: Settings = None,
    index: Index = None,
    shape: Shape = None,
    start: Start = None,
    creep: Creep = None,
    draws: Draws = None,
    decimal: Decimal = None,
    as_json: AsJson = False,
) -> None:
    """Give MSY, MEY and the catch rates that break even."""
    model, notes = _open(source, decimal, index, shape=shape, start=start, creep=creep, draws=draws)
    scenario = build_scenario(model, preset, _levers(settings))
    _print(records.reference_record(model, scenario), notes, as_json, terminal.show_reference)


def _open(
    source: str, decimal: Decimal, index: Index, **options: object
) -> tuple[StockModel, tuple[str, ...]]:
    fishery, notes = fisheries.load_source(source, ReadOptions(decimal=decimal, index=index))
    given = {
        name: value for name, value in {"index": index, **options}.items() if value is not None
    }
    return fisheries.with_model(fishery, given), notes


def _levers(settings: list[str] | None) -> dict[str, str]:
    levers = {}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting} has no value. Write it as --set {setting}=VALUE.")
        levers[name.strip()] = value
    return levers


def _print(
    record: records.Record,
    notes: tuple[str, ...],
    as_json: bool,
    show: Callable[[records.Record], None],
) -> None:
    record = {**record, "notes": list(notes)}
    if as_json:
        print(json.dumps(record, allow_nan=False))
    else:
        show(record)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] != "--help"):
        arguments = ["serve", *arguments]
    try:
        commands(arguments, prog_name="trynet")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
