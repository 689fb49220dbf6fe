"""The `trynet` command with `serve` alone, which need not wait for the others. cli.py adds them."""

import sys
from typing import Annotated

import typer

from models.errors import InputError
from services.server.version import version
from services.terminal.letters import print_any_letter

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


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="8050, or any free port if that is taken.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Serve the dashboard. This is the default."""
    from . import dashboard  # no other command needs Dash

    dashboard.serve(host, port, browser)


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
