"""A crowd on one server, and its background jobs."""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest

import app
from models.errors import Unavailable
from pages import scenario_page
from services import jobs
from services.jobs.job import MOST_UNFINISHED
from services.jobs.local import LocalQueue
from services.server import assistants, load
from tests import callbacks
from tests.harness import until
from tests.tasks import for_ever, quoting_a_secret


@pytest.fixture(scope="module")
def site():
    return app.create_app().server


def ask(site, *asked, **more):
    reply = site.test_client().post(callbacks.CALLBACK, json=callbacks.for_answer(*asked, **more))
    return reply.json["response"]["answer"]["data"]


def test_thirty_identical_requests_compute_once(site, monkeypatch):
    calls, arrived, once = [], threading.Semaphore(0), load.once

    def respond(*asked):
        calls.append(1)
        assert all(arrived.acquire(timeout=30) for _ in range(30))
        time.sleep(0.2)  # for the last to join
        return {"slots": "the one answer"}

    monkeypatch.setattr(load, "once", lambda *work: arrived.release() or once(*work))
    monkeypatch.setattr(scenario_page, "respond", respond)
    with ThreadPoolExecutor(30) as room:
        answers = list(room.map(lambda _: ask(site, "king-prawn", whole=True), range(30)))
    assert (len(calls), answers) == (1, [{"slots": "the one answer"}] * 30)


def test_heavy_work_past_its_bound_is_told_so_while_levers_still_answer(site, monkeypatch):
    monkeypatch.setattr(load, "heavy", load.Gate(working=1, waiting=0, patience=0))
    monkeypatch.setattr(load, "full", load.Gate(working=1, waiting=0))
    with load.heavy.turn(), load.full.turn():
        assert ask(site, "tiger-prawn", whole=True)["busy"]
        report = site.test_client().get("/download/report.xlsx?fishery=tiger-prawn")
        assert report.status_code == 503 and "server is busy" in report.text
        assert "9,000" in ask(site, "tiger-prawn", "effort_cap=9000")["slots"]["headline"]
    assert "busy" not in ask(site, "tiger-prawn", whole=True)


def test_a_crowd_gets_the_first_look_that_one_person_gets(site, monkeypatch):
    levers = "effort_cap=8765&trigger=break-even"
    alone = ask(site, "tiger-prawn", levers)
    monkeypatch.setattr(load.Gate, "has_queue", True)
    assert ask(site, "tiger-prawn", levers) == alone | {"hasQueue": True}
    assert not alone["complete"] and "hasQueue" not in alone
    assert ask(site, "tiger-prawn", levers, whole=True)["busy"]


@pytest.mark.parametrize(
    ("fishery", "levers"),
    [("groundfish", "catch_cap=1234"), ("groundfish", "bag_limit=2"), ("reef", "min_size=34")],
)
def test_a_first_screen_says_what_it_would_with_the_rest_in_sight(site, fishery, levers):
    top, wider = (ask(site, fishery, levers, more=more) for more in (False, True))
    assert not top["hasMore"] and top["figures"].items() <= wider["figures"].items()
    for slot in ("headline", "glance", "tile-stock", "tile-catch", "tile-profit", "more-caveats"):
        assert top["slots"][slot] == wider["slots"][slot]


def test_a_crowd_gets_a_glimpse_of_the_rest_that_is_true_as_far_as_it_goes(site, monkeypatch):
    monkeypatch.setattr(load.Gate, "has_queue", True)
    glimpse = ask(site, "tiger-prawn", "effort_cap=8766&trigger=break-even", more=True)
    monkeypatch.undo()
    few = ask(site, "tiger-prawn", "effort_cap=8766&trigger=break-even&futures=100", whole=True)
    assert "100 of 1,000" in glimpse["slots"]["first-look"] and not glimpse["complete"]
    assert "$" not in glimpse["slots"]["footnote-profit"] and "$" in few["slots"]["footnote-profit"]
    for slot in ("headline", "tile-stock", "tile-profit", "tile-closure", "tile-catch"):
        assert glimpse["slots"][slot] == few["slots"][slot]


def test_a_full_answer_pauses_while_a_lever_is_answered(site, monkeypatch):
    monkeypatch.setattr(load, "quick", load.Gate(working=1, waiting=0))
    with ThreadPoolExecutor(1) as other:
        with load.quick.turn():
            full = other.submit(ask, site, "tiger-prawn", "effort_cap=8767", whole=True)
            with pytest.raises(TimeoutError):
                full.result(timeout=1)
        assert full.result(timeout=60)["complete"]


def test_a_room_gets_assistants_that_answer_as_the_server_does_until_they_are_lost(
    site, monkeypatch
):
    monkeypatch.setattr(assistants, "cores", lambda: 2)
    monkeypatch.setattr(assistants, "_BYTES_EACH", 1)
    team, before = assistants.Assistants("pages.assistant"), set(psutil.Process().children())
    monkeypatch.setattr(scenario_page, "_assistants", team)
    levers = "effort_cap=8768&lang=es"
    own = ask(site, "tiger-prawn", levers)
    for _ in range(20):
        assert set(psutil.Process().children()) <= before
        page = callbacks.for_page("/explore", "fishery=tiger-prawn")
        site.test_client().post(callbacks.CALLBACK, json=page)
    until(lambda: team._idle.qsize() == 2)
    started = set(psutil.Process().children()) - before
    try:
        with monkeypatch.context() as patch:
            patch.delattr(scenario_page, "respond")
            assert ask(site, "tiger-prawn", levers) == own
    finally:
        for each in started:
            each.kill()
    assert ask(site, "tiger-prawn", levers) == own


def test_a_slow_lever_holds_up_no_other_but_a_crowd_is_bounded():
    gate = load.Gate(working=1, waiting=2, longest_turn=0.01)
    with ExitStack() as stuck:
        for _ in range(3):
            stuck.enter_context(gate.turn())
        with pytest.raises(Unavailable, match="busy"):
            stuck.enter_context(gate.turn())
    gate.until_idle()
    with gate.turn():
        assert gate.is_crowded and not gate.has_queue


def test_a_gap_in_a_queue_lets_no_full_answer_go_on(monkeypatch):
    monkeypatch.setattr(load, "_QUEUE_LASTS", 1)
    gate = load.Gate(working=1, waiting=2, longest_turn=0.01)
    with ExitStack() as crowd:
        for _ in range(3):
            crowd.enter_context(gate.turn())
    assert gate.queue == 0 and gate.has_queue
    gate.until_idle()
    assert not gate.has_queue


@pytest.fixture
def queue(monkeypatch):
    own = LocalQueue()
    monkeypatch.setattr(jobs, "_queue", lambda redis: own)


@pytest.mark.parametrize("ending", ["cancelled", "failed"])
def test_a_job_can_be_cancelled_or_killed_and_leaves_no_upload(queue, site, ending, tmp_path):
    (scratch := tmp_path / "upload").write_text("raw rows")
    job = jobs.submit(ending, for_ever, scratch=scratch)
    process = int(until(lambda: job.doing.isdecimal() and job.doing))
    assert jobs.submit(ending, for_ever) is job
    assert "9,100" in ask(site, "tiger-prawn", "effort_cap=9100")["slots"]["headline"]
    jobs.cancel(job.id) if ending == "cancelled" else os.kill(
        process, getattr(signal, "SIGKILL", signal.SIGTERM)
    )
    until(lambda: not scratch.exists() and job.state == ending)
    assert not psutil.pid_exists(process)
    assert ("Nothing was lost" in job.doing) == (ending == "failed")
    jobs.forget(job.id)
    assert jobs.find(job.id) is None


def test_the_queue_of_jobs_is_bounded(queue):
    waiting = [jobs.submit(number, for_ever) for number in range(MOST_UNFINISHED)]
    try:
        with pytest.raises(Unavailable, match="busy"):
            jobs.submit("one more", for_ever)
    finally:
        for job in reversed(waiting):
            jobs.cancel(job.id)


def test_a_fault_is_logged_without_the_data_that_it_met(queue, site, monkeypatch, caplog, capfd):
    monkeypatch.setattr(scenario_page, "respond", lambda *asked: quoting_a_secret(asked[2], None))
    reply = site.test_client().post(callbacks.CALLBACK, json=callbacks.for_answer("Secret bay"))
    assert reply.status_code == 500 and "Traceback" not in reply.text
    job = jobs.submit("fault", quoting_a_secret, "Secret bay")
    until(lambda: job.state == "failed")
    for log in (caplog.text, capfd.readouterr().err):
        assert "KeyError" in log and "tasks.py" in log
        assert "Secret" not in log
