"""Long work in pieces, on a real Redis and real Celery workers."""

import pickle
import sys
from contextlib import ExitStack
from dataclasses import asdict

import numpy as np
import psutil
import pytest

from models import build_scenario
from models.basics.pieces import in_turn, untold
from models.basics.progress import unwatched
from models.evaluation.rebuilding import rebuilding
from models.evaluation.search import Objective, find_best
from models.evaluation.worlds import try_out
from services import jobs
from services.jobs import pieces
from services.reading import File, ReadOptions, tables_by_stock
from services.results.spreading import among_workers
from services.server import cache, shared_redis
from services.sources import many_stocks
from services.storage import fisheries
from tests import harness
from tests.harness import until
from tests.simulated import simulated_rows
from tests.tasks import squares

WORKER = (sys.executable, "cli.py", "worker", "--cores", "1")


@pytest.fixture
def redis(monkeypatch):
    with harness.redis_server(harness.free_port()) as url:
        monkeypatch.setenv("TRYNET_REDIS", url)
        cache.shared_cache.cache_clear()
        yield shared_redis.client(url)
    cache.shared_cache.cache_clear()


@pytest.mark.slow
@pytest.mark.parametrize("killed", ["helper", "owner"])
def test_a_job_outlives_a_worker_killed_midway_and_repeats_only_its_piece(redis, tmp_path, killed):
    def begun_by(number):
        return {int(each.name.split()[1]) for each in tmp_path.glob(f"{number} *")}

    with harness.running(*WORKER) as one, harness.running(*WORKER) as other:
        for number in (0, 5):
            (tmp_path / f"go {number}").touch()
        job = jobs.submit(tmp_path, squares, tmp_path, 6)
        [owner], [helper] = until(lambda: begun_by(1)), until(lambda: begun_by(4))
        workers = {one.pid: one, other.pid: other}
        assert {owner, helper} == workers.keys()
        victim = workers[owner if killed == "owner" else helper]
        for process in [victim, *psutil.Process(victim.pid).children()]:  # as when a machine dies
            process.kill()
        (tmp_path / "go").touch()
        until(lambda: jobs.find(job.id).state != "running")
    assert jobs.find(job.id).result == [0, 1, 4, 9, 16, 25]
    assert jobs.find(job.id).starts == (2 if killed == "owner" else 1)
    assert (begun_by(0), begun_by(5)) == ({owner}, {helper})


def all_four(spread):
    model = fisheries.open_fishery("tiger-prawn")
    today, cut = (build_scenario(model, e, {"futures": 30}) for e in ("status-quo", "rebuild"))
    aim = Objective(aim="npv", risk=20, move=("effort_cap", "phase_in_years"))
    found = find_best(model, today, aim, spread=spread)
    rows = (f"{k},{y},{c},{e}\n" for k in (900, 700, 800) for y, c, e in simulated_rows(k=k))
    table = File("long.csv", f"stock,year,catch,effort\n{''.join(rows)}".encode())
    stocks, settings = tables_by_stock([table], ReadOptions()), {"draws": 0, "retrospective": 0}
    fits = {name: many_stocks.fit_one(each, settings) for name, each in stocks.items()}
    return {
        "tuning": asdict(found),
        "trials": asdict(try_out(model, [today, cut], spread=spread)),
        "rebuilding": asdict(rebuilding(model, today, spread=spread)),
        "fits": fits
        if spread is in_turn
        else many_stocks.fit_on_every_core(stocks, settings, unwatched),
    }


@pytest.mark.slow
def test_the_answers_are_the_same_whoever_does_the_pieces(redis, monkeypatch):
    alone, usual, helped = all_four(in_turn), pieces._Offer.result, set()
    assert alone["tuning"]["tried"] > 100 and len(alone["rebuilding"]["trade"]) == 5

    def from_a_helper(offer, place, patience):
        """The owner does only the first, which is never offered."""
        if not place:
            return None
        task, _ = pickle.loads(offer._contents[offer._names[place]])
        helped.add(task.__name__)
        return usual(offer, place, 60) or pytest.fail("No helper did it.")

    monkeypatch.setattr(pieces._Offer, "withdraw", lambda offer, place: False)
    monkeypatch.setattr(pieces._Offer, "result", from_a_helper)
    with ExitStack() as workers:
        for _ in range(2):
            workers.enter_context(harness.running(*WORKER))
        np.testing.assert_equal(all_four(among_workers), alone)
    assert helped == {"_ranked", "_tried_in", "_highest", "_fit_piece"}


def test_the_owner_goes_on_alone_with_no_worker_and_with_no_redis(redis):
    def powers():
        recipe = pieces.Recipe(2, int, (2,))
        return pieces.spread(pow, 2, [(3,), (4,), (5,)], untold, recipe)

    assert powers() == [8, 16, 32] and not redis.llen(pieces.waiting_list())
    redis.shutdown(nosave=True)
    assert powers() == [8, 16, 32]
