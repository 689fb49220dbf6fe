"""An assessment by age: its compiled kernel, its memory, a lever, and reading a large report."""

import time
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from models import build_scenario, model_for
from models.assessments.ages.tables import tables_of
from services.storage import fisheries

from .measure import Result, side_by_side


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


def age_kernel():
    fishery = enlarged()
    with threadpool_limits(1, "blas"):  # as in the server. More would only spin
        compiled, plain, allocated = side_by_side(
            _projection(fishery, True),
            _projection(fishery, False),
            _projection(fishery, True, allocation=equal_shares(fishery)),
            rounds=15,
            clock=time.process_time,
        )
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


BENCHMARKS = (age_kernel,)
