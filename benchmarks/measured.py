"""Reading and fitting a million measured fish, beside pandas's reading of the same file."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from models.analyses import spr
from services.reading import ReadOptions
from services.reading.measured import read_measured
from services.storage import fisheries

from .measure import Result, side_by_side

_FISH = 1_000_000


def _tables(samples):
    """The simulated reef's lengths, to the millimetre."""
    rng, share = np.random.default_rng(1), samples.counts.ravel() / samples.counts.sum()
    year, place = np.divmod(rng.choice(len(share), _FISH, p=share), len(samples.middles))
    lengths = rng.uniform(samples.edges[place], samples.edges[place + 1]).round(1)
    days = (samples.years[year] - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    yield "year and length", {"year": samples.years[year], "length (cm)": lengths}
    yield (
        "date, site, sex and length",
        {
            "date": (days + rng.integers(365, size=_FISH)).astype(str),
            "site": rng.choice(["North reef", "South reef", "Lagoon"], _FISH),
            "sex": rng.choice(["F", "M"], _FISH),
            "length (cm)": lengths,
        },
    )


def _times(path, fishery):
    def read():
        return read_measured(fisheries.files_at([str(path)]), ReadOptions()).lengths.samples

    samples = read()
    assert round(samples.counts.sum()) == _FISH
    return side_by_side(
        lambda: spr.estimate(read(), fishery.life),
        lambda: pd.read_csv(path),
        lambda: spr.estimate(samples, fishery.life),
        read,
        rounds=41,
    )


def million_fish():
    fishery = fisheries.open_fishery("reef").fishery
    with tempfile.TemporaryDirectory() as folder:
        for called, columns in _tables(fishery.lengths):
            pd.DataFrame(columns).to_csv(path := Path(folder) / "fish.csv", index=False)
            ours, theirs, fit, reading = _times(path, fishery)
            yield Result(
                f"A million fish, by {called}: time less the fit, over pandas's",
                (ours - fit) / theirs,
                f"{ours:.2f} s in all: {reading:.2f} s to read against {theirs:.2f} s, and "
                f"{fit:.2f} s to fit",
                at_most=3,
            )


BENCHMARKS = (million_fish,)
