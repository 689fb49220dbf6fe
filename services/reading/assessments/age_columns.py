"""The columns of a table at age: how it is known for one, and each column's cells and unit."""

import re

import numpy as np

from models.basics.arrays import Floats, Indices
from models.basics.tables import spelt_alike
from models.errors import InputError

from ..cells import File
from ..columns import phrases_of, words_of
from ..headings import without_unit
from ..plain import columns_of, first_table, names_by_role
from ..workbook import is_workbook, opening_of

_ROLES = phrases_of("at_age")
_TELLING = {"numbers", "f", "m", "maturity"}
_NEEDED = ("year", "age", "numbers", "f", "m", "maturity")
_SHARES = ("maturity", "landed", "f_before", "m_before")
_LATEST = {"year": 9999, "age": 9999}
_HEAD = 8192  # the bytes of a text that show what it is
# Thousands of fish and kilograms give tonnes. A heading may say that it has another unit.
_WEIGHTS = {"": 1, "kg": 1, "kilograms": 1, "g": 1e-3, "gram": 1e-3, "grams": 1e-3}
_WEIGHTS |= {"lb": 0.45359237, "lbs": 0.45359237, "t": 1e3, "tonnes": 1e3}
_THOUSANDS = "thousand thousands 000 000s 1000 1000s x1000 103 1e3 miles milhares milliers ribu"
_MILLIONS = "million millions 1000000 106 1e6 millones milhoes juta"
_COUNTS = {"": 1, **dict.fromkeys(_THOUSANDS.split(), 1), **dict.fromkeys(_MILLIONS.split(), 1e3)}
_COUNTS |= dict.fromkeys(["fish", "individuals"], 1e-3)
_UNITS: dict[str, dict[str, float]] = {
    "numbers": _COUNTS,
    "stock_weight": _WEIGHTS,
    "catch_weight": _WEIGHTS,
    "length": {"": 1, "cm": 1, "mm": 0.1},
}


def role_and_unit(name: str) -> tuple[str, str]:
    """The unit is in brackets, or is the heading's last word. Either may be blank."""
    bare = without_unit(name)
    words, unit = words_of(bare), "".join(words_of(name.removeprefix(bare)))
    if role := _ROLES.get(" ".join(words)):
        return role, unit
    role = _ROLES.get(" ".join(word for word in words[:-1] if word != "in"), "")
    return (role, words[-1]) if words and words[-1] in _UNITS.get(role, ()) else ("", "")


def is_at_age(file: File) -> bool:
    """By its headings, so that one with a fault is never passed on as a table by year."""
    try:
        head = file if is_workbook(file) else _head_of(file)
        _, header, body = first_table(head, opening_of(head))
    except InputError:
        return False
    roles = [role_and_unit(name)[0] for name in header.cells]
    telling = len(_TELLING.intersection(roles))
    if telling + ("age" in roles) < 3:
        return False
    years = [row.cell(roles.index("year")) for row in body] if "year" in roles else []
    has_a_row_a_year = bool(years) and len(set(years)) == len(years)
    return not has_a_row_a_year or ("age" in roles and telling == len(_TELLING))


def _head_of(file: File) -> File:
    """Whole lines, with the nil that follows a line's end in UTF-16."""
    head = re.match(rb"(?s).*[\r\n](\0(?=[^\0]\0))?", file.content[:_HEAD])
    return File(file.name, head[0]) if head and len(file.content) > _HEAD else file


class AgeColumns:
    def __init__(self, file: File) -> None:
        self._sheet, header, self._body = first_table(file)
        self._columns = columns_of(self._sheet, header, self._body)
        roles = {name: role_and_unit(name)[0] for name in self._columns}
        self.names = names_by_role(file, roles)
        self.unused = [name for name, role in roles.items() if name and not role]
        lacking = [role for role in _NEEDED if role not in self.names]
        if not self.names.keys() & {"stock_weight", "catch_weight"}:
            lacking.append("stock_weight")
        if lacking:
            others = f", or rename one of: {', '.join(self.unused)[:200]}" if self.unused else ""
            raise InputError(
                f"a table at age needs a column for {' and '.join(lacking)}. Add it{others}."
            )

    def place(self, row: int) -> str:
        return self._sheet.place(self._body[row])

    def numbers(self, role: str) -> Floats:
        """NaN where there is none. An age may have a plus, as in 10+."""
        if role not in self.names:
            return np.full(len(self._body), np.nan)
        name, values = self.names[role], []
        most, wanted = np.inf, "a number of 0 or more"
        if role in _SHARES:
            most, wanted = 1, "a share from 0 to 1"
        elif role in _LATEST:
            most, wanted = _LATEST[role], f"the {role}, as a whole number"
        for row, cell in enumerate(self._columns[name]):
            if role == "age" and isinstance(cell, str):
                plus = re.fullmatch(r"(?i)(?:≥|>=)? ?(\d{1,3}) ?(?:\+|plus)?", cell)
                cell = float(plus[1]) if plus else cell
            is_number = isinstance(cell, float) and 0 <= cell <= most
            is_whole = isinstance(cell, float) and cell.is_integer()
            if not (is_number and is_whole if role in _LATEST else is_number or cell is None):
                shown = f"{cell:g}" if isinstance(cell, float) else (cell or "")[:40]
                has = f"'{shown}'" if shown else "nothing"
                raise InputError(f"{self.place(row)} has {has} under '{name}'. Write {wanted}.")
            values.append(cell)
        return np.array(values, float) * self._scale(role)

    def _scale(self, role: str) -> float:
        if role not in _UNITS:
            return 1
        name = self.names[role]
        unit = re.sub(r"^in(?!div)|(?<=.)(of)?(fish|individuals)$", "", role_and_unit(name)[1])
        if unit not in _UNITS[role]:
            usual = {"numbers": "thousands", "length": "cm"}.get(role, "kg")
            raise InputError(
                f"'{name}' is in a unit that Trynet does not know. Give it in {usual}."
            )
        return _UNITS[role][unit]

    def labels(self, role: str) -> tuple[list[str], Indices]:
        """Those that there are, in their order, and each row's place among them: -1 if blank."""
        if role not in self.names:
            return [""], np.zeros(len(self._body), np.intp)
        cells = self._columns[self.names[role]]
        texts = spelt_alike(f"{c:g}" if isinstance(c, float) else c or "" for c in cells)
        known = list(dict.fromkeys(filter(None, texts))) or [""]
        places = {label: at for at, label in enumerate(known)}
        return known, np.array([places.get(text, -1) for text in texts])
