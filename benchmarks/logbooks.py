"""Standardising a large logbook. Each fit runs in a process of its own, to measure its memory."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from statistics import median

import numpy as np
import psutil

from models.analyses.logbooks.records import Factor, Logbook, Rules
from models.analyses.logbooks.standardise import standardise
from services.reading.table import csv_of

from .measure import Result

_ROWS = 477_258
_LEVELS = {"year": 29, "month": 12, "area": 10, "vessel": 282}  # 330 parameters


def _simulated(rows):
    rng = np.random.default_rng(1)
    codes = {
        name: rng.integers(count, size=rows, dtype=np.int32) for name, count in _LEVELS.items()
    }
    effects = sum(rng.normal(0, 0.2, count)[codes[name]] for name, count in _LEVELS.items())
    return codes, np.round(np.exp(5 + effects + rng.normal(0, 0.6, rows)), 1)


def _sparse(codes, catch):
    terms = {n: Factor(codes[n], tuple(map(str, range(count)))) for n, count in _LEVELS.items()}
    rows = np.arange(len(catch), dtype=np.int32)
    book = Logbook(rows, terms["year"], terms["vessel"], catch, np.ones(len(catch)), terms, rows)
    return standardise(book, Rules()).index[-1]


def _dense(codes, catch):
    import statsmodels.api as sm

    blocks = [codes[name][:, None] == np.arange(1, count) for name, count in _LEVELS.items()]
    fit = sm.OLS(np.log(catch), np.column_stack([np.ones(len(catch)), *blocks])).fit()
    return np.exp(fit.params[_LEVELS["year"] - 1])


def _peak_of(process, running):
    peak = 0
    while running():
        try:
            peak = max(peak, process.memory_info().rss)
        except psutil.Error:
            break
        time.sleep(0.005)
    return peak / 1e6


def _measure(way, rows, rounds):
    fit, data, times, answers = {"sparse": _sparse, "dense": _dense}[way], _simulated(rows), [], []
    fit(*_simulated(20_000))  # so that no import is timed

    def work():
        for _ in range(rounds):
            start = time.perf_counter()
            answers.append(fit(*data))
            times.append(time.perf_counter() - start)

    thread = threading.Thread(target=work)
    thread.start()
    megabytes = _peak_of(psutil.Process(), thread.is_alive)
    print(json.dumps([median(times), megabytes, answers[0]]))


def _apart(way, rows, rounds):
    command = [sys.executable, "-m", __name__, way, str(rows), str(rounds)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def logbook_fit():
    """Each fit of the simulated logbook has its own process. Their indices must agree to 1e-8."""
    ours, our_memory, our_index = _apart("sparse", _ROWS, 7)
    theirs, their_memory, their_index = _apart("dense", _ROWS, 1)
    large, large_memory, _ = _apart("sparse", 10 * _ROWS, 3)
    assert abs(our_index / their_index - 1) < 1e-8
    what = "A logbook of 477,258 rows and 330 parameters"
    yield Result(
        f"{what}: speed over dense statsmodels",
        theirs / ours,
        f"{ours:.2f} s against {theirs:.1f} s",
        at_least=10,
    )
    yield Result(
        "Its peak memory, over statsmodels'",
        our_memory / their_memory,
        f"{our_memory:,.0f} MB against {their_memory:,.0f} MB",
        at_most=0.1,
    )
    yield Result("Ten times the rows: time", large / ours, f"{large:.1f} s", at_most=12)
    yield Result("Ten times the rows: peak memory", large_memory, unit=" MB", at_most=4000)


def logbook_file():
    """The whole command, reading included."""
    codes, catch = _simulated(10 * _ROWS)
    columns = [codes["year"] + 1970, codes["month"] + 1, codes["area"], codes["vessel"], catch]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "logbook.csv"
        path.write_bytes(
            csv_of([[*_LEVELS, "catch"]]) + csv_of(zip(*(c.tolist() for c in columns), strict=True))
        )
        start = time.perf_counter()
        with psutil.Popen(
            [sys.executable, "cli.py", "standardise", path], stdout=subprocess.DEVNULL
        ) as run:
            megabytes = _peak_of(run, lambda: run.poll() is None)
        assert run.returncode == 0
    taken = f"{time.perf_counter() - start:.0f} s in all"
    yield Result(
        "`trynet standardise` on those 4.8 million rows as CSV: peak memory",
        megabytes,
        taken,
        " MB",
        at_most=4000,
    )


BENCHMARKS = (logbook_fit, logbook_file)

if __name__ == "__main__":
    _measure(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
