"""Fitting every stock of one long table. A stock that fails does not stop the rest."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from multiprocessing import get_context

from threadpoolctl import threadpool_limits

from models.assessments.evidence import Progress
from models.basics.batches import cores
from models.errors import InputError
from models.operating_models import model_for

from .. import jobs
from ..jobs.pieces import Recipe, spread
from ..reading import File, ReadOptions, Table, interpret, roles_in_words, tables_by_stock
from ..results.fit_records import fit_record
from ..results.records import Record
from ..server.logs import log_fault
from ..server.settings import settings
from ..storage import fisheries

_MOST_JOBS = 4  # that one table is split into, which leaves room in the queue for other people
Stocks = Mapping[str, Table | str]  # by name: its table, or why it has none


@dataclass(frozen=True)
class Batch:
    """Fits in background jobs: any that is unfinished, and the records so far."""

    waiting: list[jobs.Job]
    records: dict[str, Record]


def fit_one(table: Table | str, model: Mapping[str, object]) -> Record:
    if isinstance(table, str):
        return {"error": table}
    try:
        reading = interpret(table)
        record = fit_record(model_for(fisheries.of_reading(reading, table.name, model)))
    except InputError as error:
        return {"error": str(error)}
    except Exception as error:
        log_fault("one stock's fit", error)
        return {"error": "Trynet met a fault of its own on this stock. Its log says where."}
    return {**record, "notes": [roles_in_words(table), *reading.notes]}


def fit_on_every_core(
    stocks: Stocks, model: Mapping[str, object], progress: Progress
) -> dict[str, Record]:
    if settings().redis:
        return _fit_with_help(stocks, model, progress)
    workers = min(cores(), len(stocks), 60)  # Windows allows no more
    progress(0, f"Fitting {len(stocks):,} stocks")
    with ProcessPoolExecutor(workers, get_context("spawn"), threadpool_limits, (1,)) as pool:
        fits = {name: pool.submit(fit_one, table, model) for name, table in stocks.items()}
        try:
            for done, _ in enumerate(as_completed(fits.values()), start=1):
                progress(done / len(fits), f"Fitted {done:,} of {len(fits):,} stocks")
        finally:
            pool.shutdown(cancel_futures=True)
    return {name: fit.result() for name, fit in fits.items()}


def in_background(
    files: Sequence[File], options: ReadOptions, model: Mapping[str, object]
) -> Batch:
    """Workers share the pieces of one job. Without them, a few jobs share this machine's cores."""
    stocks = tables_by_stock(files, options)
    key = ([file.digest for file in files], options, model)
    parts = [
        jobs.submit(("many stocks", key, at), _fit_with_help, part, model)
        for at, part in enumerate(_shares(stocks))
    ]
    done = {name: r for job in parts if job.state == "done" for name, r in job.result.items()}
    waiting = [job for job in parts if job.state != "done"]
    return Batch(waiting, {name: done[name] for name in stocks if name in done})


def _shares(stocks: Stocks) -> Iterator[Stocks]:
    names, count = list(stocks), 1 if settings().redis else _MOST_JOBS
    for first in range(min(count, len(names))):
        yield {name: stocks[name] for name in names[first::count]}


def _fit_with_help(
    stocks: Stocks, model: Mapping[str, object], progress: Progress
) -> dict[str, Record]:
    names, pieces = list(stocks), [(table,) for table in stocks.values()]

    def told(done: float, place: int) -> None:
        progress(done, f"Fitting {names[place][:40]}")

    with threadpool_limits(1):
        records = spread(_fit_piece, model, pieces, told, Recipe(model, dict, (model,)))
    return dict(zip(names, records, strict=True))


def _fit_piece(model: Mapping[str, object], table: Table | str) -> Record:
    return fit_one(table, model)
