"""The `trynet` command. docs/command-line.md describes it."""

import inspect
import json
import os
import shlex
import subprocess
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from models.basics import batches
from models.errors import InputError
from models.evaluation.options import options_to_report
from pages import papers
from pages.command import commands, is_serving, main, serve
from services.commands import on_fisheries, preparing
from services.commands.answers import Answer, strategy_asked
from services.commands.command_options import PROJECTING, AsJson, InForce, Presets, with_options
from services.commands.on_fisheries import levers_in, opened, opened_alone
from services.jobs.shared import SharedQueue
from services.results import strategy_records
from services.results.option_records import options_record
from services.server.settings import settings as server_settings
from services.terminal import decisions
from services.terminal.console import print_record
from services.terminal.options import show_options

__all__ = ["commands", "is_serving", "main", "serve"]


def worker(
    cores: Annotated[
        int | None, typer.Option(min=1, max=1024, help="How many to keep busy; all unless set.")
    ] = None,
) -> None:
    """Run the long work of servers and commands that share a Redis."""
    if not (url := server_settings().redis):
        raise InputError(
            "A worker takes its jobs from Redis. Set TRYNET_REDIS, as the server has it."
        )
    SharedQueue(url).work(cores or batches.cores())


SheetFile = Annotated[
    Path | None, typer.Option(help="Also write the two-page advice sheet: .pdf or .docx.")
]
TypedRows = Annotated[
    list[str] | None,
    typer.Option(metavar="LEVER=VALUE;…", help="A catch option to add, such as catch_cap=-20%."),
]


@with_options(*PROJECTING)
def advise(preset: InForce = None, out: SheetFile = None, **given: Any) -> Answer:
    """Give next year's limit under a harvest rule, with its arithmetic.

    It takes the same assumptions as options.
    """
    sheet = papers.Sheet(out)
    model, notes = opened_alone("advise", given)
    scenario = strategy_asked(model, preset, levers_in(given))
    record = strategy_records.advice_record(model, scenario)
    sheet.write(model, scenario)
    return Answer(record, notes, decisions.show_advice, out)


@with_options(*PROJECTING)
def options(
    preset: InForce = None, option: TypedRows = None, out: SheetFile = None, **given: Any
) -> Answer:
    """Give next year's catch options: each one's catch, F, stock and risk.

    If a year lies between the data and the advice, add --set data_lag_years=2. In the same way,
    interim_catch is that year's catch, last_limit is the limit in force, and recruitment is each
    year's recruits, for a stock by age.
    """
    sheet = papers.Sheet(out)
    model, notes = opened_alone("options", given)
    scenario, typed = strategy_asked(model, preset, levers_in(given)), option or ()
    record = options_record(model, scenario, typed)
    sheet.write(model, scenario, typed)
    return Answer(record, notes, show_options, out)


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
    paper = papers.Report(out, question, recommendation, language)
    model, _ = opened(options)
    chosen = options_to_report(model, preset or [], levers_in(options))
    typed = f"trynet {(subprocess.list2cmdline if os.name == 'nt' else shlex.join)(context.obj)}"
    record = paper.write(model, chosen, options["source"] or (), typed)
    print(json.dumps(record) if as_json else f"Wrote {out}.")


def printing(command: Callable[..., Answer]) -> Callable[..., None]:
    """The command with --json, printing its answer."""

    @wraps(command)
    def printed(as_json: bool = False, **given: Any) -> None:
        answer = command(**given)
        print_record(answer.record, answer.notes, as_json, answer.show)
        if answer.written and not as_json:
            print(f"Wrote {answer.written}.")

    keyword = inspect.Parameter.KEYWORD_ONLY
    flag = inspect.Parameter("as_json", keyword, default=False, annotation=AsJson)
    own = inspect.signature(command).parameters.values()
    vars(printed)["__signature__"] = inspect.Signature([*own, flag])
    printed.__annotations__ = command.__annotations__ | {"as_json": AsJson}
    return printed


# In the order that --help lists them, after `serve`. Those that need pages/ are above.
for command in (
    worker,
    printing(on_fisheries.read),
    printing(on_fisheries.fit),
    printing(on_fisheries.run),
    printing(on_fisheries.reference),
    printing(advise),
    printing(options),
    printing(on_fisheries.rebuild),
    printing(on_fisheries.decision_table),
    printing(on_fisheries.evaluate),
    report,
    printing(preparing.forecast),
    printing(preparing.standardise),
    printing(preparing.surveys),
    printing(preparing.tags),
):
    commands.command()(command)


if __name__ == "__main__":
    main()
