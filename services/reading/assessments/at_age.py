"""The plain table at age: a row for each year and age, and perhaps each sex, area and fleet."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from models.assessments.ages.assessed import check_size
from models.assessments.ages.averaging import YearsAtAge
from models.basics.arrays import Floats, Indices
from models.basics.tables import spelt_alike
from models.errors import InputError
from models.history import check_years

from ..cells import File
from ..columns import phrases_of, words_of
from ..plain import Cells, names_by_role, read_columns
from .imported import Imported, averaged, series

_NEEDED = ("year", "age", "numbers", "f", "m", "maturity")
_SHARES = ("maturity", "landed", "f_before", "m_before")
_OF_FLEETS = ("f", "catch_weight", "landed")
_USUAL = {"landed": 1.0, "f_before": 0.0, "m_before": 0.0}
_ROLES = phrases_of("at_age")
# Thousands of fish and kilograms give tonnes. A heading may say that it has another unit.
_UNITS = {"g": 1e-3, "gram": 1e-3, "grams": 1e-3, "million": 1e3, "millions": 1e3}
_UNITS |= {"kg": 1, "thousand": 1, "thousands": 1, "000": 1, "1000": 1, "000s": 1, "1000s": 1}


def _role(name: str) -> str:
    words = words_of(re.sub(r"[(\[].*[)\]]", "", name))
    return _ROLES.get(" ".join(word for word in words if word not in _UNITS), "")


def columns_in(file: File) -> dict[str, Cells] | None:
    """None for any other kind of table."""
    head = file.content[:20_000].replace(b"\0", b"")
    is_workbook = file.content.startswith((b"PK", b"\xd0\xcf"))
    if not (
        is_workbook
        or re.search(rb"(?i)(?<![a-z])(age|edad|idade|\xc3?[\xa2\xe2]ge)(?![a-z])", head)
    ):
        return None
    try:
        columns = read_columns(file)
    except InputError:
        return None
    roles = set(map(_role, columns))
    return (
        columns if "age" in roles and len(roles & {"numbers", "f", "m", "maturity"}) > 1 else None
    )


class _Rows:
    def __init__(self, file: File, columns: Mapping[str, Cells]) -> None:
        self._columns = columns
        self.names = names_by_role(file, {name: _role(name) for name in columns})
        lacking = [role for role in _NEEDED if role not in self.names]
        if not self.names.keys() & {"stock_weight", "catch_weight"}:
            lacking.append("stock_weight")
        if lacking:
            raise InputError(f"a table at age needs a column for {' and '.join(lacking)}. Add it.")
        self.count = len(columns[self.names["year"]])

    def numbers(self, role: str) -> Floats:
        """NaN where there is none. An age may have a plus, as in 10+."""
        name = self.names[role]
        cells = [
            c.removesuffix("+") if isinstance(c, str) and role == "age" else c
            for c in self._columns[name]
        ]
        most, is_label = 1 if role in _SHARES else np.inf, role in ("year", "age")
        for row, cell in enumerate(cells):
            is_text = isinstance(cell, str) and not cell.isdecimal()
            value = np.nan if is_text or cell is None else float(cell)
            if is_text or value < 0 or value > most or (is_label and value % 1 != 0):
                kind = (
                    "a whole number"
                    if is_label
                    else "a share from 0 to 1"
                    if most == 1
                    else "a number of 0 or more"
                )
                shown = "nothing" if cell is None else f"'{cell}'" if is_text else f"{value:g}"
                raise InputError(f"row {row + 1} has {shown} under '{name}'. Write {kind}.")
        unit = np.prod([_UNITS.get(word, 1) for word in words_of(name)])
        return np.array(cells, float) * unit

    def labels(self, role: str) -> tuple[list[str], Indices]:
        """Those that there are, in their order, and each row's place among them."""
        cells = self._columns[self.names[role]] if role in self.names else ("",) * self.count
        texts = spelt_alike(f"{c:g}" if isinstance(c, float) else c or "" for c in cells)
        known = list(dict.fromkeys(filter(None, texts))) or [""]
        places = {label: at for at, label in enumerate(known)}
        return known, np.array([places.get(text, 0) for text in texts])


def read(file: File, columns: Mapping[str, Cells]) -> Imported:
    rows = _Rows(file, columns)
    year, age = (rows.numbers(role).astype(int) for role in ("year", "age"))
    (sexes, sex), (areas, area), (fleets, fleet) = map(rows.labels, ("sex", "area", "fleet"))
    years, first_age = np.unique(year), int(age.min())
    check_years(years)
    shape = (len(years), len(fleets), len(areas) * len(sexes), int(age.max()) - first_age + 1)
    check_size(1, *shape[1:])
    place = (year - years[0], fleet, area * len(sexes) + sex, age - first_age)

    def where(cell: Sequence[int]) -> str:
        whose = [areas[cell[-2] // len(sexes)], sexes[cell[-2] % len(sexes)]]
        return f"age {first_age + cell[-1]} in {years[cell[0]]}" + "".join(
            f", {w}" for w in whose if w
        )

    flat, counts = np.unique(np.ravel_multi_index(place, shape), return_counts=True)
    if (counts > 1).any():
        twice = where(np.unravel_index(flat[counts.argmax()], shape))
        raise InputError(
            f"{twice} has two rows. Keep one, or add a column for the sex, area or fleet."
        )

    def grid(role: str) -> Floats:
        found = np.full(shape, np.nan)
        found[place] = rows.numbers(role) if role in rows.names else np.nan
        if role in _OF_FLEETS:
            return found
        low, high = np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1)
        for cell in np.argwhere(high > low * 1.001)[:1]:
            raise InputError(
                f"the fleets' rows for {where(cell)} differ in {role}. Make them agree."
            )
        return np.asarray(high)

    f, numbers = grid("f"), grid("numbers")
    count = len(years) - int(np.isnan(f[-1]).all())
    given = {
        role: grid(role)[:count]
        for role in ("m", "maturity", "stock_weight", "catch_weight", *_USUAL)
    }
    notes = ["Its numbers are taken as thousands, and its weights as kilograms, unless it says."]
    if "stock_weight" not in rows.names:
        given["stock_weight"] = np.fmax.reduce(given["catch_weight"], axis=1)
    if not {"stock_weight", "catch_weight"} <= rows.names.keys():
        notes.append("It has one weight, which is used for both the stock and the catch.")
    needed = {role: given[role] for role in ("m", "maturity", "stock_weight")}
    needed |= {"numbers": numbers[:count], "f": np.fmax.reduce(f[:count], axis=1)}
    needed |= {"survivors": np.where(np.arange(shape[-1]) > 0, numbers, 0)}
    for role, values in needed.items():
        for cell in np.argwhere(np.isnan(values))[:1]:
            name = rows.names.get(role.replace("survivors", "numbers"), role)
            raise InputError(f"there is no '{name}' for {where(cell)}. Give every year every age.")
    weights = np.where(
        np.isnan(given["catch_weight"]), given["stock_weight"][:, None], given["catch_weight"]
    )
    given |= {role: np.nan_to_num(given[role], nan=usual) for role, usual in _USUAL.items()}
    about = {
        "sex": np.tile(np.arange(len(sexes)), len(areas)),
        "area": np.arange(len(areas)).repeat(len(sexes)),
    }
    about_cells = {name: (each[:, None] + 1) * np.ones(shape[-1]) for name, each in about.items()}
    if "length" in rows.names:
        about_cells["length"] = grid("length")[count - 1]
    at_age = YearsAtAge(
        years=years[:count],
        first_age=first_age,
        fleets=tuple(name[:50] or "All fleets" for name in fleets),
        numbers=numbers[:count],
        f=np.nan_to_num(f[:count]),
        survivors=numbers[-1] if count < len(years) else None,
        about_cells=about_cells,
        m=given["m"],
        maturity=given["maturity"],
        stock_weight=given["stock_weight"],
        m_before=given["m_before"],
        f_before=given["f_before"],
        catch_weight=weights,
        landed=given["landed"],
    )
    if not (at_age.f.any() and count):
        raise InputError("every F is 0 or missing. Give the fishing mortality at each age.")
    if unused := [name for name in columns if name and not _role(name)]:
        notes.append(f"Not used: {', '.join(unused)[:200]}.")
    return Imported(
        tool="",
        name="",
        measure="spawning biomass",
        catch=series(at_age.years, at_age.summary["catch"]),
        biomass=series(at_age.years, at_age.summary["biomass"]),
        total_biomass=series(at_age.years, at_age.summary["total"]),
        notes=tuple(notes),
        by_age=averaged(at_age, None),
        is_averaged=True,
    )
