"""A hall's phones, all answering a ballot at once."""

import json
import random
import tempfile
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from tests import callbacks, harness

from .measure import Result, at_rest

_PHONES = 200
_FILES = ("theme.css", "meeting.css", "ballot.css", "_common.js", "_language.js", "ranking.js")


def _phone(server, token, ranking, language):
    """As a browser does: the page, its files, and then the answer."""
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    browser.addheaders = [("Accept-Language", language)]
    ballot = f"{server.address}/vote/{token}"
    for address in (ballot, *(f"{server.address}/assets/{name}" for name in _FILES)):
        browser.open(address, timeout=60).read()
    browser.open(Request(ballot, json.dumps({"ranking": ranking}).encode()), timeout=60).read()


def _vote(name, **environment):
    def chair(deed):
        order = {"action": "meeting", "deed": deed, "fishery": "groundfish", "query": "futures=50"}
        callbacks.fetch(
            server.address, callbacks.CALLBACK, callbacks.order("acted.data", action=order)
        )

    rng = random.Random(1)
    rankings = ["".join(rng.sample("ABC", 3)) for _ in range(_PHONES)]
    with (
        tempfile.TemporaryDirectory() as data,
        harness.serving(TRYNET_DATA=data, **environment) as server,
        ThreadPoolExecutor(_PHONES) as hall,
    ):
        at_rest(server)
        chair("open")
        (ballot,) = (Path(data) / "ballots").iterdir()
        start = time.perf_counter()
        asked = [(server, ballot.name, each, rng.choice(["en", "es", "id"])) for each in rankings]
        list(hall.map(lambda each: _phone(*each), asked))
        taken = time.perf_counter() - start
        chair("close")
        (meeting,) = Path(data).glob("meetings/*/*.toml")
        kept = tomllib.loads(meeting.read_text(encoding="utf-8"))["ballot"]["phones"]
    counted = {each["ranking"]: each.get("count", 1) for each in kept}
    wrong = sum(abs(rankings.count(each) - counted.get(each, 0)) for each in {*rankings, *counted})
    what = f"{_PHONES} phones vote at once, {name}"
    yield Result(what, taken, "", " s", at_most=10)
    yield Result(f"{what}: answers lost or miscounted", wrong, f"of {_PHONES}", "", at_most=0)


def ballot():
    yield from _vote("on one process")
    with harness.redis_server(harness.free_port()) as url:
        yield from _vote("on two workers", TRYNET_REDIS=url, TRYNET_WORKERS="2")


BENCHMARKS = (ballot,)
