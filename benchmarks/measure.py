"""Timing, and a result with its goal."""

import subprocess
import sys
import time
from dataclasses import dataclass
from statistics import median

import psutil

from models.basics.figures import number

_WITH_PEAK = """
import pathlib, re, resource, sys
try:
    exec(sys.argv.pop())
finally:
    # Linux's ru_maxrss starts from the peak of the process that started this one.
    if (status := pathlib.Path("/proc/self/status")).exists():
        print(1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1]))
    else:
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@dataclass(frozen=True)
class Result:
    what: str
    value: float
    detail: str = ""
    unit: str = "×"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self):
        too_low = self.at_least is not None and self.value < self.at_least
        return not (too_low or (self.at_most is not None and self.value > self.at_most))

    def row(self):
        sides = (("≥", self.at_least), ("≤", self.at_most))
        goal = "".join(f"{side}{end:,g}{self.unit}" for side, end in sides if end is not None)
        verdict = "" if self.met else " **missed**"
        return (
            f"| {self.what} | {number(self.value)}{self.unit} | {goal}{verdict} | {self.detail} |"
        )


def side_by_side(*jobs, rounds=5, rest=0, clock=time.perf_counter):
    """The median seconds of each job. They take turns, so that a busy machine slows all alike."""
    times = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            time.sleep(rest)
            start = clock()
            job()
            taken.append(clock() - start)
    return [median(taken) for taken in times]


def in_own_process(program):
    """What it printed, and its peak memory in MB."""
    printed = subprocess.check_output([sys.executable, "-c", _WITH_PEAK, program], text=True)
    printed, _, peak = printed.rstrip().rpartition("\n")
    return printed, int(peak) / 1e6


def at_rest(server):
    """Waits for the server, and the process that it starts, to finish warming up."""
    process, quiet = psutil.Process(server.process.pid), 0

    def worked():
        family = [process, *process.children(recursive=True)]
        return sum(sum(each.cpu_times()[:2]) for each in family)

    while quiet < 6:
        try:
            before = worked()
            time.sleep(1)
            quiet = quiet + 1 if abs(worked() - before) < 0.05 else 0
        except psutil.NoSuchProcess:
            quiet = 0
