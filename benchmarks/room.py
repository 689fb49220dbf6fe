"""A room full of people, and a long day, on one server."""

import gzip
import http.client
import json
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from statistics import median, quantiles
from urllib.parse import urlsplit

import psutil

from tests import callbacks, harness

from .measure import Result, at_rest

_PAUSE, _MOVES = 2, 30  # seconds between one person's moves, and how many they make
_REST, _BUSY = 0.15, 1.5  # seconds, as in assets/requests.js
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
_steps = count(1)
# A limit that nobody has tried, near that in force.
_LEVERS = {
    "tiger-prawn": lambda step: f"effort_cap={4000 + step}&trigger=break-even",
    "king-prawn": lambda step: f"effort_cap={24000 + step}&trigger=break-even",
    "groundfish": lambda step: f"catch_cap={1000 + step / 10}",
}


def _while_busy():
    return _BUSY * (1 + random.random())


class _Browser:
    """It asks what Explore's scripts ask, over connections that it keeps open."""

    def __init__(self, server, fishery):
        self._host, self._fishery, self._spare = urlsplit(server.address).netloc, fishery, []
        self._newest = None
        self.first_looks, self.full_answers, self.refusals = [], [], 0
        self._ask(callbacks.for_page("/explore", f"fishery={fishery}"))

    def _ask(self, order):
        line = self._spare.pop() if self._spare else http.client.HTTPConnection(self._host)
        line.request("POST", callbacks.CALLBACK, json.dumps(order).encode(), _HEADERS)
        reply = line.getresponse()
        content = reply.read()
        assert reply.status == 200, reply.status
        self._spare.append(line)
        return gzip.decompress(content) if reply.getheader("Content-Encoding") else content

    def answer(self, levers, whole=False):
        """None if the server was busy. It is left unparsed, since these share its cores."""
        content = self._ask(callbacks.for_answer(self._fishery, levers, whole=whole))
        return None if b'"busy":true' in content else content

    def move(self):
        """It waits for the first look, and gives the thread that asks for the rest."""
        start = time.perf_counter()
        self._newest = levers = _LEVERS[self._fishery](next(_steps))
        self.seen = levers, self.answer(levers)
        if self.seen[1]:
            self.first_looks.append(time.perf_counter() - start)
        else:
            self.refusals += 1
        pause = _while_busy() if b'"hasQueue":true' in (self.seen[1] or b"") else _REST
        rest = threading.Thread(target=self._follow_up, args=(levers, start, pause))
        rest.start()
        return rest

    def _follow_up(self, levers, start, pause):
        time.sleep(pause)
        while levers == self._newest:
            if self.answer(levers, whole=True):
                self.full_answers.append((levers, time.perf_counter() - start))
                return
            time.sleep(_while_busy())

    def keep_moving(self, offset):
        """One who is still waiting moves late. This gives the wait for the last full answer."""
        start = time.perf_counter() + offset
        for move in range(_MOVES):
            time.sleep(max(start + move * _PAUSE - time.perf_counter(), 0))
            rest = self.move()
        rest.join()
        return dict(self.full_answers)[self._newest]


def _futures_in(content):
    """What a first look says of its own size."""
    return json.loads(content)["response"]["answer"]["data"]["slots"]["first-look"]


def _alone(browser, moves):
    for _ in range(moves):
        time.sleep(0.2)
        browser.move().join()


def _room(server, fishery, name, people):
    """The lone user goes before the crowd and after it, since a machine's speed drifts."""
    rng, lone = random.Random(1), _Browser(server, fishery)
    _alone(lone, 10)
    crowd = [_Browser(server, fishery) for _ in range(people)]
    at_rest(server)  # as the chair explains the levers
    with ThreadPoolExecutor(people) as room:
        offsets = [rng.uniform(0, _PAUSE) for _ in crowd]
        last_waits = list(room.map(_Browser.keep_moving, crowd, offsets))
    _alone(lone, 10)
    assert {_futures_in(each.seen[1]) for each in crowd} == {_futures_in(lone.seen[1])}
    what, moves = f"{name}, {people} people", people * _MOVES
    slow = quantiles([taken for each in crowd for taken in each.first_looks], n=20)[-1]
    usual = median(lone.first_looks)
    refusals = sum(each.refusals for each in crowd)
    yield Result(
        f"{what}: first look, over alone",
        slow / usual,
        f"{1000 * slow:,.0f} ms against {1000 * usual:.0f} ms",
        at_most=4,
    )
    yield Result(f"{what}: refusals", refusals, f"of {moves:,}", "", at_most=0)
    in_time = sum(taken < _PAUSE for each in crowd for _, taken in each.full_answers)
    yield Result(
        f"{what}: full answer",
        median(last_waits),
        f"{median(taken for _, taken in lone.full_answers):.2f} s alone; "
        f"{in_time / moves:.0%} in time",
        " s",
    )


def _rooms(fishery, name):
    with harness.serving() as server:
        _alone(_Browser(server, fishery), 5)
        at_rest(server)
        for people in (30, 100):
            yield from _room(server, fishery, name, people)


def annual_room():
    yield from _rooms("tiger-prawn", "Tiger prawn")


def regional_room():
    yield from _rooms("king-prawn", "King prawn")


def age_room():
    yield from _rooms("groundfish", "Groundfish")


def long_day():
    """Of the server and its assistants, as different tiger prawn scenarios come two at a time."""

    def is_answered(step):
        levers = _LEVERS["tiger-prawn"](step)
        return not callbacks.answer(server.address, "tiger-prawn", levers).get("busy")

    with harness.serving() as server, ThreadPoolExecutor(2) as few:
        at_rest(server)
        sizes = []
        for _ in range(5):
            assert all(few.map(is_answered, islice(_steps, 1000)))
            process = psutil.Process(server.process.pid)
            sizes.append(sum(e.memory_info().rss for e in (process, *process.children())) / 1e6)
    detail = "by thousands: " + ", ".join(f"{size:.0f}" for size in sizes) + " MB"
    yield Result(
        "Memory after 5,000 different scenarios, over that after 1,000",
        sizes[-1] / sizes[0],
        detail,
        at_most=1.1,
    )


def two_workers():
    """Four scenarios of each of five fisheries, whose whole answers must be equal."""
    asked = [
        (fishery, f"preset=status-quo&fuel_percent={n}")
        for fishery in ("tiger-prawn", "king-prawn", "king-prawn-delay", "banana-prawn", "pilbara")
        for n in range(4)
    ]

    def answers(**environment):
        with harness.serving(**environment) as server:
            return [callbacks.answer(server.address, *each, whole=True) for each in asked]

    with harness.redis_server(harness.free_port()) as url:
        pairs = zip(answers(), answers(TRYNET_REDIS=url, TRYNET_WORKERS="2"), strict=True)
    differing = sum(one != other for one, other in pairs)
    yield Result(
        "Answers that differ between one process and two workers with Redis",
        differing,
        f"of {len(asked)}, on five fisheries",
        "",
        at_most=0,
    )


BENCHMARKS = (annual_room, regional_room, age_room, long_day, two_workers)
