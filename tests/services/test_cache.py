import threading
import time
from pathlib import Path

import pytest

from models import build_scenario
from services.reading import ReadOptions
from services.results import runs
from services.server import cache
from services.storage import fisheries


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_CACHE", str(tmp_path))
    monkeypatch.setenv("TRYNET_CACHE_MB", "5")
    cache.shared_cache.cache_clear()
    cache.recent.cache_clear()
    yield tmp_path / "trynet-results"
    cache.shared_cache.cache_clear()


def test_the_cache_is_bounded_and_keeps_what_is_in_use(folder):
    memo = cache.CachedResults("data")
    for entry in range(20):
        memo((entry,), lambda: time.sleep(0.02) or bytes(1_000_000))
        cache.recent.cache_clear()
        assert memo((0,), lambda: "lost") != "lost"
    assert sum(file.stat().st_size for file in folder.iterdir()) <= 5_000_000
    assert not memo.holds((1,))


def test_results_are_keyed_by_the_code_and_the_data(folder, monkeypatch):
    assert cache.CachedResults("data")(("fit",), lambda: "first") == "first"
    assert cache.CachedResults("data")(("fit",), lambda: "again") == "first"
    assert cache.CachedResults("other data")(("fit",), lambda: "other") == "other"
    monkeypatch.setattr(cache, "code_version", lambda: "newer")
    assert cache.CachedResults("data")(("fit",), lambda: "newer") == "newer"


def test_one_changed_figure_or_option_changes_the_fingerprint(tmp_path):
    table, prints = tmp_path / "table.csv", set()
    text = (fisheries.BUNDLED / "yellowfin" / "annual.csv").read_text()
    for content, options in (
        (text, {}),
        (text.replace("7895", "7896"), {}),
        (text, {"shape": "fox"}),
    ):
        table.write_text(content)
        prints.add(fisheries.load_source([str(table)], ReadOptions(), options)[0].fingerprint)
    assert len(prints) == 3


@pytest.mark.parametrize(
    "damage",
    [
        lambda was: bytes(4) + b"cno_such_module\nname\n.",
        lambda was: was[:-9],
        lambda was: was.replace(b"first", b"worst"),
    ],
    ids=["other code's", "cut short", "one changed value"],
)
def test_a_damaged_entry_is_computed_again(folder, damage):
    memo = cache.CachedResults("data")
    memo(("fit",), lambda: time.sleep(0.001) or "first")
    cache.recent.cache_clear()
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert memo(("fit",), lambda: "again") == "again"


def test_a_cache_folder_that_cannot_be_made_does_not_stop_the_work(folder, monkeypatch):
    monkeypatch.setenv("TRYNET_CACHE", str(Path(__file__) / "under-a-file"))
    assert cache.CachedResults("data")(("fit",), lambda: "kept") == "kept"


def test_threads_that_ask_together_compute_once(folder):
    calls, memo = [], cache.CachedResults("data")

    def slow():
        calls.append(1)
        time.sleep(0.05)
        return "done"

    threads = [threading.Thread(target=memo, args=[("fit",), slow]) for _ in range(6)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(calls) == 1


@pytest.mark.parametrize(("trigger", "simulations"), [("msy", 1), ("break-even", 2), ("mey", 2)])
def test_a_cost_simulates_again_only_if_the_trigger_needs_it(
    folder, tiger, monkeypatch, trigger, simulations
):
    calls, simulate = [], tiger.simulate
    monkeypatch.setattr(tiger, "simulate", lambda scenario: calls.append(1) or simulate(scenario))
    levers = {"trigger": trigger, "futures": 50}
    cheap, dear = (
        runs.performance(tiger, build_scenario(tiger, settings={**levers, "fuel_percent": fuel}))
        for fuel in (0, 50)
    )
    assert len(calls) == simulations
    assert dear.money.npv.median != cheap.money.npv.median
