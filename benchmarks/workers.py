"""Two Celery workers against one, each on a core of its own, fitting a table of many stocks."""

import os
import sys
import time
from contextlib import ExitStack, suppress
from unittest import mock

import psutil

from services.jobs.shared import SharedQueue
from services.reading import File, ReadOptions
from services.server import cache
from services.sources import many_stocks
from tests import harness
from tests.simulated import simulated_rows

from .measure import Result

STOCKS = 100
MODEL = {"kind": "state-space", "retrospective": 0}  # as the page fits them


def _table():
    rows = (
        f"Stock {seed},{year},{catch},{effort}\n"
        for seed in range(STOCKS)
        for year, catch, effort in simulated_rows(seed=seed)
    )
    return [File("simulated.csv", f"stock,year,catch,effort\n{''.join(rows)}".encode())]


def _processor_seconds(process):
    total = 0.0
    for each in (process, *process.children()):
        with suppress(psutil.NoSuchProcess):
            total += sum(each.cpu_times()[:4])  # with those of its children that have ended
    return total


def _fitted_by(count, table):
    """The records, the seconds from asking to the answer, and each worker's processor time."""
    with ExitStack() as stack:
        url = stack.enter_context(harness.redis_server(harness.free_port()))
        stack.enter_context(mock.patch.dict(os.environ, TRYNET_REDIS=url))
        stack.callback(cache.shared_cache.cache_clear)
        workers = []
        for place in range(count):
            command = (sys.executable, "cli.py", "worker", "--cores", "1")
            workers.append(psutil.Process(stack.enter_context(harness.running(*command)).pid))
            if hasattr(psutil.Process, "cpu_affinity"):
                cores = psutil.Process().cpu_affinity()
                workers[-1].cpu_affinity([cores[place % len(cores)]])
        harness.until(SharedQueue(url).has_worker)
        harness.until(lambda: all(each.cpu_percent(0.3) < 10 for each in workers))
        before, start = [*map(_processor_seconds, workers)], time.perf_counter()
        [job] = many_stocks.in_background(table, ReadOptions(), MODEL).waiting
        while SharedQueue(url).find(job.id).state == "running":
            time.sleep(0.1)
        taken = time.perf_counter() - start
        busy = [_processor_seconds(e) - was for e, was in zip(workers, before, strict=True)]
        return many_stocks.in_background(table, ReadOptions(), MODEL).records, taken, busy


def shared_fits():
    table = _table()
    first = next(iter(many_stocks.tables_by_stock(table, ReadOptions()).values()))
    many_stocks.fit_one(first, MODEL)  # so that the sampler is compiled for both
    (alone, one, [busy]), (shared, two, each_busy) = (_fitted_by(n, table) for n in (1, 2))
    assert repr(shared) == repr(alone) and sum("msy" in e for e in alone.values()) == STOCKS
    yield Result(
        f"Fitting {STOCKS} simulated stocks: two workers' speed over one's",
        one / two,
        f"{two:.1f} s against {one:.1f} s; processor time {each_busy[0]:.1f} s and "
        f"{each_busy[1]:.1f} s against {busy:.1f} s",
        at_least=1.6,
    )


BENCHMARKS = (shared_fits,)
