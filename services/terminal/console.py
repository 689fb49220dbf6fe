"""What every command prints with."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console, RenderableType
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bars
from rich.table import Table

from models.assessments.evidence import Progress
from models.errors import InputError

from ..results.records import Record


def plain_console() -> Console:
    # Names come from users' files, so square brackets in them must stay text.
    return Console(markup=False, highlight=False, emoji=False)


@contextmanager
def progress_bar(transient: bool = True) -> Iterator[Progress]:
    """On stderr, so that it stays out of any JSON."""
    columns = (BarColumn(20), TextColumn("{task.description}", markup=False))
    with Bars(*columns, console=Console(stderr=True), transient=transient) as bars:
        task = bars.add_task("", total=1)
        yield lambda done, doing: bars.update(task, completed=done, description=doing)


def table_of(first: str, *others: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column(first, overflow="fold")
    for heading in others:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def print_result(record: Record, subject: str, table: RenderableType, *lines: str) -> None:
    console = plain_console()
    study = " (a case study, not current advice)" if record["case_study"] else ""
    console.print(f"{record['name']}{study}: {subject}", style="bold")
    if not record["reliable"]:
        console.print("NOT RELIABLE: do not base a decision on these numbers.", style="bold red")
    console.print(table)
    for line in (*lines, *record["provisos"]):
        console.print(line)
    for warning in record["warnings"]:
        console.print(f"Warning: {warning}", style="yellow")
    for note in record["notes"]:
        console.print(f"Note: {note}", style="dim")


def print_record(
    record: Record,
    notes: tuple[str, ...],
    as_json: bool,
    as_text: Callable[[Record], None],
) -> None:
    record = {**record, "notes": list(notes)}
    if as_json:
        print(json.dumps(record, allow_nan=False))
    else:
        as_text(record)


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another file.") from None
