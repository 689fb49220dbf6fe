"""An assessment by age: its compiled kernel, its memory, a lever, and reading a large report."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from models import build_scenario, model_for, performance_of
from models.assessments.ages.tables import tables_of
from services.server import tuning
from services.storage import fisheries
from tests import simulated_reports

from .measure import Result, in_own_process, side_by_side
from .screens import lever_to_paint


def enlarged(ages=40, fleets=5, areas=1):
    """The simulated groundfish, with more ages, more fleets and a copy of it in each area.

    Each new fleet takes over some of an old one's fishing, on fish that are a little older.
    """
    model = fisheries.open_fishery("groundfish")
    fishery, assessed = model.fishery, model.assessment.likeliest
    old, had = assessed.dynamics, assessed.numbers.shape[1]
    origin = np.arange(fleets) % len(old.full_f)

    def by_cell(values):
        return np.tile(values[..., np.minimum(np.arange(ages), had - 1)], (areas, 1))

    f = by_cell(old.f)[:, origin] / np.bincount(origin)[origin, None, None]
    f *= 1 - np.exp(-np.arange(1, ages + 1) / np.linspace(0.5, 1.5, fleets)[:, None, None])
    dynamics = replace(
        old,
        f=f,
        entry=np.tile(old.entry, areas) / areas,
        **{n: by_cell(getattr(old, n))[:, origin] for n in ("catch_weight", "landed")},
        **{n: by_cell(getattr(old, n)) for n in ("m", "weight", "fecundity")},
        **{n: by_cell(getattr(old, n)) for n in ("m_before", "f_before")},
    )
    numbers = by_cell(assessed.numbers) / areas
    numbers[:, had - 1 :] /= ages - had + 1
    names = [f"Fleet {at + 1}" for at in range(fleets)]
    catch = (dynamics.dead_weight[0] * numbers).sum(axis=(1, 2))
    tables = tables_of(replace(assessed, dynamics=dynamics, numbers=numbers, about_cells={}), 0)
    return fishery.changed(
        tables=tables | {"assessed": fishery.tables["assessed"]},
        model=fishery.model.model_dump() | {"fleets": names},
        sectors=[
            {"id": f"f{at}", "name": name, "share": share, "boats": 5}
            for at, (name, share) in enumerate(zip(names, catch / catch.sum(), strict=True))
        ],
        presets={"status-quo": fishery.presets["status-quo"]},
        opening_preset="status-quo",
    )


def equal_shares(fishery):
    return ",".join(f"{each.id}:{100 / len(fishery.sectors)}" for each in fishery.sectors)


def _projection(fishery, is_compiled, **levers):
    model = model_for(fishery)
    model.assessment.is_compiled = is_compiled
    scenario = build_scenario(model, settings={"futures": 1000, "years": 30, **levers})
    model.simulate(scenario, beyond_horizon=False)
    return lambda: model.simulate(scenario, beyond_horizon=False)


def time_projections():
    """In a process of its own, which is set up as the server's is."""
    tuning.tune_for_levers()
    fishery = enlarged()
    jobs = [_projection(fishery, is_compiled) for is_compiled in (True, False)]
    jobs.append(_projection(fishery, True, allocation=equal_shares(fishery)))
    print(*side_by_side(*jobs, rounds=31, clock=time.process_time))


def age_kernel():
    """The whole projection, without the years that only the NPV needs, in processor time."""
    printed, _ = in_own_process("from benchmarks.ages import time_projections; time_projections()")
    compiled, plain, allocated = map(float, printed.split())
    yield Result(
        "2 sexes, 40 ages, 5 fleets and a quota, 1,000 futures over 30 years: speed over NumPy",
        plain / compiled,
        f"{compiled:.3f} s against {plain:.3f} s",
        at_least=4,
    )
    yield Result(
        "The same with a share of the quota for each fleet: time over that without",
        allocated / compiled,
        f"{allocated:.3f} s",
    )


def appraise_most(ages, fleets, areas):
    """All that `trynet run` works out, with the most futures allowed, over the longest horizon."""
    model = model_for(fishery := enlarged(ages, fleets, areas))
    levers = {"futures": model.pace.most_futures, "years": 50, "allocation": equal_shares(fishery)}
    scenario = build_scenario(model, settings=levers | {"rule": "40-10"})
    performance_of(model.simulate(scenario), fishery, scenario)
    print(scenario.futures)


def age_memory():
    for ages, fleets, areas in ((40, 5, 1), (40, 14, 1), (40, 50, 1), (100, 5, 20)):
        call = f"from benchmarks.ages import appraise_most; appraise_most{ages, fleets, areas}"
        printed, megabytes = in_own_process(call)
        yield Result(
            f"{2 * ages * areas:,} cells and {fleets} fleets: peak memory for "
            f"{int(printed):,} futures, the most allowed",
            megabytes,
            unit=" MB",
            at_most=1000,
        )


def age_lever():
    yield from lever_to_paint("groundfish&catch_cap=1500", "Groundfish", 1.3, None)


_OPENING = """
import time
from models import build_scenario
from services.reading import ReadOptions
from services.storage import fisheries
start = time.process_time()
model = fisheries.with_model(fisheries.load_source([{path!r}], ReadOptions(), {{}})[0])
assert model.status(build_scenario(model)).reproduces < 0.01
print(time.process_time() - start)
"""
_SPLITTING = """
import time
start = time.process_time()
with open({path!r}) as file:
    rows = [line.split() for line in file]
print(time.process_time() - start)
"""


def large_report():
    """A simulated stock with 41 ages, 2 areas and 4 seasons. Unread tables make 19 of its 20 MB.

    The time is the processor's, as the median of three new processes. It runs from reading the
    file to the check against its forecast, and imports are not counted.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Report.sso")
        path.write_bytes(
            simulated_reports.report(padding=19_000_000, oldest=40, areas=2, seasons=4)
        )
        jobs = [each.format(path=str(path)) for each in (_OPENING, _SPLITTING)]
        rounds = [[in_own_process(job) for job in jobs] for _ in range(3)]
        size = path.stat().st_size / 1e6
    ours, bare = (median(float(each[at][0]) for each in rounds) for at in (0, 1))
    what = f"A Stock Synthesis report of {size:.0f} MB, to an open model"
    yield Result(what, ours, unit=" s", at_most=3)
    yield Result("That time, over splitting its lines into words", ours / bare, f"{bare:.2f} s")
    yield Result("Its peak memory", max(each[0][1] for each in rounds), unit=" MB", at_most=400)


BENCHMARKS = (age_kernel, age_memory, age_lever, large_report)
