"""A room full of people, and a long day, on one server."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from statistics import median, quantiles

import psutil

from tests import callbacks, harness

from .measure import Result, at_rest

_PAUSE, _SECONDS = 2, 60
_caps = count(4001)


def _move(server, fishery):
    """Seconds to the answer for an effort cap that nobody has tried, or None if it was refused."""
    start, levers = time.perf_counter(), f"effort_cap={next(_caps)}&trigger=break-even"
    try:
        answer = callbacks.answer(server.address, fishery, levers)
    except (OSError, AssertionError):
        return None
    return None if answer.get("busy") else time.perf_counter() - start


def _room(fishery, name, people, at_most):
    def person(offset):
        times, start = [], time.perf_counter() + offset
        for move in range(_SECONDS // _PAUSE):
            time.sleep(max(start + move * _PAUSE - time.perf_counter(), 0))
            times.append(_move(server, fishery))
            if time.perf_counter() > start + _SECONDS:
                break
        return times

    rng = random.Random(1)
    with harness.serving() as server, ThreadPoolExecutor(people) as room:
        at_rest(server)
        alone = [time.sleep(0.2) or _move(server, fishery) for _ in range(45)][5:]
        crowd = [
            t
            for times in room.map(person, [rng.uniform(0, _PAUSE) for _ in range(people)])
            for t in times
        ]
    answered = [taken for taken in crowd if taken]
    slow, usual = quantiles(answered, n=20)[-1], median(alone)
    what = f"{name}, {people} people for a minute"
    yield Result(
        f"{what}: errors or refusals",
        len(crowd) - len(answered),
        f"of {len(crowd)} moves",
        "",
        at_most=0 if at_most else None,
    )
    detail = f"{1000 * slow:,.0f} ms against {1000 * usual:.0f} ms"
    yield Result(
        f"{what}: 95th-percentile answer, over a lone user's median",
        slow / usual,
        detail,
        at_most=at_most,
    )


def annual_room():
    yield from _room("tiger-prawn", "Tiger prawn", 30, 5)


def full_hall():
    yield from _room("tiger-prawn", "Tiger prawn", 100, 5)


def regional_room():
    yield from _room("king-prawn", "King prawn, first look", 30, 8)


def long_day():
    with harness.serving() as server, ThreadPoolExecutor(3) as few:
        at_rest(server)
        sizes = []
        for _ in range(5):
            assert all(few.map(lambda _: _move(server, "tiger-prawn"), range(1000)))
            sizes.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
    detail = "by thousands: " + ", ".join(f"{size:.0f}" for size in sizes) + " MB"
    yield Result(
        "Memory after 5,000 different scenarios, over that after 1,000",
        sizes[-1] / sizes[0],
        detail,
        at_most=1.1,
    )


def two_workers():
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


BENCHMARKS = (annual_room, full_hall, regional_room, long_day, two_workers)
