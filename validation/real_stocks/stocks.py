"""The real stocks, which are not part of this project. TRYNET_REAL_STOCKS names their folder."""

import csv
import os
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from models import History

from ..figure import PEER_FILES

FOLDER = Path(os.environ.get("TRYNET_REAL_STOCKS", PEER_FILES.parent / "real-stocks"))
FOLDS = 10
AHEAD = 5
INDEX_ERROR = 0.2  # with which these indices were simulated
_YEARS_BACK = (5, 10)  # the earlier end years
_FEWEST_VALUES = 14  # of the index, in a record that is cut short


@dataclass(frozen=True)
class Stock:
    name: str
    species: str
    group: str
    history: History
    b_over_bmsy: float
    next_catches: tuple[float, ...]
    change: float  # biomass five years on, over the last year's
    answer_error: float = 0.0  # the log SD with which `b_over_bmsy` stands for the agency's

    @property
    def fold(self) -> int:
        """All stocks of a species are held out together."""
        return zlib.crc32(self.species.encode()) % FOLDS


def stocks() -> list[Stock]:
    """From data.csv and answers.csv, and from any more files whose names end in those."""
    if not (FOLDER / "answers.csv").exists():
        raise SystemExit("Set TRYNET_REAL_STOCKS to the folder of the real stocks.")

    def rows(name):
        texts = [path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob(f"*{name}"))]
        return [row for text in texts for row in csv.DictReader(text.splitlines())]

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


def ended_earlier(stock: Stock) -> list[Stock]:
    """The same stock at earlier end years, for which the files give no agency's figure.

    The index is the agency's biomass with error. So, if Bmsy was the same in both years:

        B/Bmsy[t] = B/Bmsy[T] × I[t] / I[T],   with a log SD of √2 × the index's

    The fit is not shown I[t], or it would share that error with its answer.
    """
    history, found = stock.history, []
    index = history.indices["index"]
    for back in _YEARS_BACK:
        seen = np.append(index[: -back - 1], np.nan)
        answer = stock.b_over_bmsy * index[-back - 1] / index[-1]
        if np.isfinite(answer) and np.isfinite(seen).sum() >= _FEWEST_VALUES:
            earlier = replace(
                stock,
                history=History(
                    history.years[:-back], history.catch[:-back], None, {"index": seen}
                ),
                b_over_bmsy=float(answer),
                answer_error=np.sqrt(2) * INDEX_ERROR,
                next_catches=(),
                change=np.nan,
            )
            found.append(earlier)
    return found


def on_every_core(job, *arguments):
    with ProcessPoolExecutor(initializer=threadpool_limits, initargs=(1,)) as pool:
        return list(pool.map(job, *arguments))
