"""A simulated mixed fishery of many stocks and fleets."""

import os
import tempfile
import time
from contextlib import contextmanager
from unittest import mock

from models import build_scenario, performance_of
from models.evaluation.best_quotas import best_quotas
from services.storage import fisheries
from tests.simulated_mixed import mixed_files

from .measure import Result, in_own_process, side_by_side
from .screens import RANGE_MOVE, lever_to_paint

_A_WHOLE_RUN = """
from models import build_scenario, performance_of
from services.storage import fisheries
model = fisheries.open_fishery({saved!r})
scenario = build_scenario(model, settings={{"quota": "stock_1:-20%"}})
performance_of(model.simulate(scenario), model.fishery, scenario)
print(scenario.futures)
"""


@contextmanager
def _own_folder():
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, TRYNET_DATA=folder):
        yield folder


def stocks_lever():
    with _own_folder() as folder:
        saved = f"{fisheries.add(mixed_files(10, 40))}&quota=stock_1:-40%25"
        name = "10 stocks and 40 fleets, a quota"
        yield from lever_to_paint(saved, name, 2, 1000, RANGE_MOVE, TRYNET_DATA=folder)


def stocks_scale():
    def run(stocks, fleets):
        model = fisheries.open_fishery(fisheries.add(mixed_files(stocks, fleets)))
        scenario = build_scenario(model, settings={"quota": "stock_1:-20%", "futures": 500})
        model.simulate(scenario)
        return lambda: performance_of(model.simulate(scenario), model.fishery, scenario)

    with _own_folder():
        runs = run(5, 10), run(10, 40), run(30, 60)
        small, *larger = side_by_side(*runs, rounds=3, clock=time.process_time)
    for size, times, taken in zip(("10 × 40", "30 × 60"), (8, 36), larger, strict=True):
        yield Result(
            f"Time for {times} times the stocks × fleets ({size} against 5 × 10)",
            taken / small,
            f"{1000 * taken:.0f} ms against {1000 * small:.0f} ms",
            at_most=times,
        )


def stocks_memory():
    with _own_folder():
        for stocks, fleets in ((10, 40), (30, 60)):
            saved = fisheries.add(mixed_files(stocks, fleets))
            futures, megabytes = in_own_process(_A_WHOLE_RUN.format(saved=saved))
            what = f"{stocks} stocks and {fleets} fleets: peak memory of a whole run"
            yield Result(what, megabytes, f"{int(futures):,} futures", " MB", at_most=1000)


def quota_search():
    with _own_folder():
        for saved in ("mixed-trawl", fisheries.add(mixed_files(10, 40))):
            model = fisheries.open_fishery(saved)
            scenario, start = build_scenario(model), time.process_time()
            best_quotas(model, scenario)
            size = f"{len(model.fishery.stocks)} stocks and {len(model.fishery.sectors)} fleets"
            yield Result(f"The best quotas for {size}", time.process_time() - start, unit=" s")


BENCHMARKS = (stocks_lever, stocks_scale, stocks_memory, quota_search)
