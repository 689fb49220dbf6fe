"""FLR's FLStock. Its slots are arrays of age × year × unit × season × area × iteration."""

import numpy as np

from models.basics.arrays import Floats
from models.errors import InputError

from ..columns import weight_in
from .imported import Imported, series, unit_of
from .r_data import Value


def recognises(value: Value) -> bool:
    return {"stock.n", "stock.wt", "mat", "catch"} <= value.slots.keys()


def read(value: Value) -> Imported:
    """SSB = Σ n × weight × maturity × exp(−F × its share before spawning − M × its share)."""
    slots = value.slots

    def slot(name: str) -> Floats:
        return np.asarray(slots[name].numbers)

    def unit(name: str) -> str:
        return "".join(slots[name].slots["units"].texts) if "units" in slots[name].slots else ""

    def by_year(values: Floats) -> Floats:
        return np.asarray(np.median(values.sum(axis=(0, 2, 3, 4)), axis=-1))

    years, total = slots["stock.n"].labels[1], slot("stock.n") * slot("stock.wt")
    fished = np.where(slot("harvest.spwn") > 0, slot("harvest") * slot("harvest.spwn"), 0)
    spared = 1 - fished if unit("harvest") == "hr" else np.exp(-fished)
    spawning = total * slot("mat") * spared * np.exp(-slot("m") * slot("m.spwn"))
    if not np.isfinite(by_year(total)).any():
        raise InputError("its stock.n is empty. Add the assessment's result to the stock first.")
    season = int(np.nansum(spawning, axis=(0, 1, 2, 4, 5)).astype(bool).argmax())
    spawners, total = by_year(spawning[:, :, :, [season]]), by_year(total[:, :, :, :1])
    stated, summed = by_year(slot("catch")), by_year(slot("catch.n") * slot("catch.wt"))
    # Numbers times weights need not be in the unit of `catch`.
    both = (stated > 0) & (summed > 0)
    scale = 1000 ** round(np.median(np.log10(stated[both] / summed[both])) / 3) if both.any() else 1
    has_spawners, parts = bool((spawners > 0).any()), slot("stock.n").shape[2]
    # FLR writes numbers times weights as a bare multiple, such as 1000, where it lacks a name.
    weight, said = unit_of(unit("catch") if weight_in(unit("catch")) else "")
    notes = [said]
    if parts > 1:
        notes.append(f"Its {parts} units, such as sexes, are added together.")
    if slot("stock.n").shape[5] > 1:
        notes.append("Its iterations are read as their median.")
    return Imported(
        tool="FLR",
        name=" ".join(slots["name"].texts),
        measure="spawning biomass" if has_spawners else "total biomass",
        catch=series(years, np.where(np.isfinite(stated), stated, scale * summed)),
        biomass=series(years, scale * (spawners if has_spawners else total)),
        total_biomass=series(years, scale * total),
        unit=weight,
        notes=tuple(notes),
    )
