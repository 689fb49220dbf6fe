"""The real stocks, which are not part of this project. TRYNET_REAL_STOCKS names their folder."""

import csv
import os
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from models import History

from ..figure import PEER_FILES

FOLDER = Path(os.environ.get("TRYNET_REAL_STOCKS", PEER_FILES.parent / "real-stocks"))
FOLDS = 10
AHEAD = 5


@dataclass(frozen=True)
class Stock:
    name: str
    species: str
    group: str
    history: History
    b_over_bmsy: float
    next_catches: tuple[float, ...]
    change: float  # biomass five years on, over the last year's

    @property
    def fold(self) -> int:
        """All stocks of a species are held out together."""
        return zlib.crc32(self.species.encode()) % FOLDS


def stocks() -> list[Stock]:
    def rows(name):
        return list(csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines()))

    histories = {}
    for name, own in groupby(rows("data.csv"), lambda row: row["stock"]):
        table = [[float(row[key] or "nan") for key in ("year", "catch", "index")] for row in own]
        years, catch, index = np.transpose(table)
        histories[name] = History(years, catch, None, {"index": index})
    return [
        Stock(
            *(row[key] for key in ("stock", "species", "group")),
            histories[row["stock"]],
            float(row["b_over_bmsy"]),
            tuple(float(row[f"catch_{year + 1}"]) for year in range(AHEAD)),
            float(row[f"change_{AHEAD}"]),
        )
        for row in rows("answers.csv")
    ]


def on_every_core(job, *arguments):
    with ProcessPoolExecutor(initializer=threadpool_limits, initargs=(1,)) as pool:
        return list(pool.map(job, *arguments))
