"""Writes the tutorials' simulated tables: `uv run python -m scripts.examples`.

The lengths and the fleets are the case studies' own, laid out as a user might have them.
"""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[1] / "data"
Rows = Iterable[Sequence[object]]

SEED, YEARS, AGES = 2, range(2001, 2026), np.arange(1, 9)  # the last age is a plus group
M, RECRUITS, RECRUITMENT_SD = 0.2, 20_000, 0.4  # recruits are in thousands
FULL_F = ((2001, 2008, 2016, 2025), (0.3, 0.6, 0.55, 0.42))
SELECTIVITY = np.array([0.1, 0.5, 0.9, 1, 1, 1, 1, 1])
MATURITY = np.array([0, 0.2, 0.7, 1, 1, 1, 1, 1])


def _weight(ages: np.ndarray) -> np.ndarray:
    return np.asarray(np.round(4 * (1 - np.exp(-0.3 * (ages + 0.5))) ** 3, 3))  # kg


def at_age() -> Iterator[Sequence[object]]:
    """A stock that was fished hard and has begun to recover. Its last year holds the survivors."""
    random = np.random.RandomState(SEED)  # NumPy promises that its numbers will never change
    labels = [*map(str, AGES[:-1]), f"{AGES[-1]}+"]
    z = M + FULL_F[1][0] * SELECTIVITY
    numbers = RECRUITS * np.exp(z - z.cumsum())
    numbers[-1] /= 1 - np.exp(-z[-1])
    yield "year", "age", "numbers", "f", "m", "maturity", "stock_weight", "catch_weight"
    for year in YEARS:
        f = np.round(np.interp(year, *FULL_F) * SELECTIVITY, 4)
        for label, alive, fished, *life in zip(
            labels, numbers, f, MATURITY, _weight(AGES), _weight(AGES + 0.5), strict=True
        ):
            yield year, label, f"{alive:.1f}", fished, M, *life
        survivors = numbers * np.exp(-M - f)
        numbers = np.append(RECRUITS * random.lognormal(0, RECRUITMENT_SD), survivors[:-1])
        numbers[-1] += survivors[-1]
    for label, alive in zip(labels[1:], numbers[1:], strict=True):
        yield YEARS[-1] + 1, label, f"{alive:.1f}", *[""] * 5


def _read(path: Path) -> list[list[str]]:
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))


def lengths() -> Rows:
    """The reef's, with a column for each year."""
    _, *rows = _read(DATA / "reef" / "lengths.csv")
    counts: dict[str, list[str]] = {}
    for _, start, end, count in rows:
        counts.setdefault(f"{(float(start) + float(end)) / 2:g}", []).append(count)
    years = dict.fromkeys(row[0] for row in rows)
    return [("Mid length (cm)", *years), *((middle, *each) for middle, each in counts.items())]


def fleets() -> Rows:
    """The mixed trawl's, with the units in its headings."""
    heading, *rows = _read(DATA / "mixed-trawl" / "fleets.csv")
    units = {"catch": " (t)", "landings": " (t)", "effort": " (days)"}
    return [[name + units.get(name, "") for name in heading], *rows]


def files() -> dict[str, str]:
    tables = {"at-age": at_age(), "lengths": lengths(), "fleets": fleets()}
    return {
        f"simulated-{name}.csv": "".join(",".join(map(str, row)) + "\n" for row in rows)
        for name, rows in tables.items()
    }


if __name__ == "__main__":
    for name, text in files().items():
        (DATA / "examples" / name).write_text(text, encoding="utf-8", newline="\n")
