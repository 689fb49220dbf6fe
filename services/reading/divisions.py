"""Which zone and sector each column of catch or effort belongs to."""

import re

import numpy as np

from models.division import MOST_SECTORS, MOST_ZONES

from .columns import WORDS, owner_of, role_of, says, words_of
from .numbers import parse_number
from .table import Column, Role, Table


def divide(table: Table) -> None:
    """Marks the table as divided, if its catches are plainly by zone or by sector."""
    _prefer_parts(table, "catch")
    catches = [column for column in table.columns if column.role == "catch"]
    if len(catches) < 2:
        return
    _prefer_parts(table, "effort")
    if not all(column.zone or column.sector for column in catches):
        _label_by_name([c for c in table.columns if c.role in ("catch", "effort")])
    zones, sectors = {c.zone for c in catches}, {c.sector for c in catches}
    is_plain = len({(c.zone, c.sector) for c in catches}) == len(catches)
    if not is_plain or any("" in names and len(names) > 1 for names in (zones, sectors)):
        return
    if len(zones) > MOST_ZONES or len(sectors) > MOST_SECTORS:
        table.notes.append(
            f"It is kept whole: the limits are {MOST_ZONES} zones and {MOST_SECTORS} sectors."
        )
        return
    table.divided = True


def undivide(table: Table) -> None:
    """Its cells stay. The parts' catches add up by themselves, but their efforts need a total."""
    table.divided = False
    efforts = [column for column in table.columns if role_of(column.name) == "effort"]
    totals = [column for column in efforts if not owner_of(column.name)]
    if len(totals) == 1 and totals[0].role == "ignore":
        for column in efforts:
            column.role = "effort" if column is totals[0] else "ignore"


def _prefer_parts(table: Table, role: Role) -> None:
    """In place of their total, if they add up to it."""

    def values(places: list[int]) -> list[float]:
        cells = [[parse_number(row[at + 1], ".") or 0 for at in places] for row in table.rows]
        return list(np.nansum(cells, axis=1))

    whole = [at for at, each in enumerate(table.columns) if each.role == role]
    parts = [
        at
        for at, each in enumerate(table.columns)
        if each.role == "ignore" and role_of(each.name) == role and owner_of(each.name)
    ]
    if len(whole) == 1 and len(parts) > 1 and np.allclose(values(parts), values(whole), rtol=0.01):
        name = table.columns[whole[0]].name
        table.notes = [note for note in table.notes if note != table.totals.get(name)]
        for at in (*whole, *parts):
            table.columns[at].role = role if at in parts else "ignore"


def _label_by_name(columns: list[Column]) -> None:
    """`Trawl catch north` is the trawl sector's, in the north zone."""
    owned = [
        [word for word in re.findall(r"[^\W_]+", column.name) if owner_of(word)]
        for column in columns
    ]
    of_sector = WORDS["sector"] | WORDS["gear"]
    others = [[w for w in words if not of_sector & {*words_of(w)}] for words in owned]
    is_mixed = all(
        0 < len(rest) < len(words) for rest, words in zip(others, owned, strict=True) if words
    )
    by_zone = is_mixed or any(says(" ".join(rest), "zone", "compass") for rest in others)
    for column, words, rest in zip(columns, owned, others, strict=True):
        zone = rest * by_zone
        names = (" ".join(each) for each in (zone, [w for w in words if w not in zone]))
        column.zone, column.sector = (name[:1].upper() + name[1:] for name in names)
