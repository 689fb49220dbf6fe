"""FLR's FLStock. Its slots are arrays of age × year × unit × season × area × iteration."""

from collections.abc import Iterable, Sequence

import numpy as np

from models.assessments.ages.assessed import check_size
from models.assessments.ages.averaging import YearsAtAge
from models.basics.arrays import Floats, over
from models.basics.figures import percent
from models.errors import InputError

from ..columns import weight_in, words_of
from .imported import Imported, averaged, series, unit_of
from .r_data import Value

_POINTS = {"blim": "blim", "btrigger": "btrigger", "msybtrigger": "btrigger", "fmsy": "fmsy"}
_POINTS |= {"btrig": "btrigger", "msybtrig": "btrigger"}
_DISAGREES = 0.05
_MULTIPLES = {"thousand": 1e3, "thousands": 1e3, "million": 1e6, "millions": 1e6}
_TONNES = {"g": 1e-6, "kg": 1e-3, "t": 1.0, "tonnes": 1.0}


def recognises(value: Value) -> bool:
    return {"stock.n", "stock.wt", "mat", "catch"} <= value.slots.keys()


def read(value: Value, beside: Iterable[Value] = ()) -> Imported:
    """SSB = Σ n × weight × maturity × exp(−F × its share before spawning − M × its share)."""
    slots = value.slots

    def slot(name: str) -> Floats:
        return np.asarray(slots[name].numbers)

    def unit(name: str) -> str:
        return "".join(slots[name].slots["units"].texts) if "units" in slots[name].slots else ""

    def by_year(values: Floats) -> Floats:
        return np.asarray(_middle(_summed(values, (0, 2, 3, 4))))

    years, total = slots["stock.n"].labels[1], slot("stock.n") * slot("stock.wt")
    fished = np.where(slot("harvest.spwn") > 0, slot("harvest") * slot("harvest.spwn"), 0)
    spared = 1 - fished if unit("harvest") == "hr" else np.exp(-fished)
    spawning = total * slot("mat") * spared * np.exp(-slot("m") * slot("m.spwn"))
    if not np.isfinite(by_year(total)).any():
        raise InputError("its stock.n is empty. Add the assessment's result to the stock first.")
    season = int(np.nansum(spawning, axis=(0, 1, 2, 4, 5)).astype(bool).argmax())
    spawners, total = by_year(spawning[:, :, :, [season]]), by_year(total[:, :, :, :1])
    stated, summed = by_year(slot("catch")), by_year(slot("catch.n") * slot("catch.wt"))
    counts = [unit("stock.n"), unit("catch.n")]
    weights = [unit("stock.wt"), unit("catch.wt")]
    summed = summed * _in_tonnes(counts[::-1], weights[::-1])
    # Numbers times weights need not be in the unit of `catch`, nor in those that they state.
    both, factor = (stated > 0) & (summed > 0), 1.0
    if both.any():
        factor = 1000.0 ** round(np.median(np.log10(stated[both] / summed[both])) / 3)
    summed, scale = factor * summed, factor * _in_tonnes(counts, weights)
    has_spawners, parts = bool((spawners > 0).any()), slot("stock.n").shape[2]
    # FLR writes numbers times weights as a bare multiple, such as 1000, where it lacks a name.
    weight, said = unit_of(unit("catch") if weight_in(unit("catch")) else "")
    if not (stated > 0).any():
        weight, said = "t", "Its catch is empty, so it is summed from numbers and weights, in t."
    notes = [said]
    if (gap := np.abs(summed[both] / stated[both] - 1)).max(initial=0) > _DISAGREES:
        notes.append(
            f"Its catch differs from its numbers times weights, by up to {percent(gap.max())} in "
            f"{np.array(years)[both][gap.argmax()]}. The catch is taken as it is stated."
        )
    if parts > 1:
        notes.append(f"Its {parts} units, such as sexes, are added together.")
    if slot("stock.n").shape[5] > 1:
        notes.append("Its iterations are read as their median.")
    imported = Imported(
        tool="FLR",
        name=" ".join(slots["name"].texts),
        measure="spawning biomass" if has_spawners else "total biomass",
        catch=series(years, np.where(np.isfinite(stated), stated, summed)),
        biomass=series(years, scale * (spawners if has_spawners else total)),
        total_biomass=series(years, scale * total),
        unit=weight,
        notes=tuple(notes),
        references=references_in(beside),
    )
    if slot("stock.n").shape[3] > 1 or not has_spawners or not (slot("harvest") > 0).any():
        said = "It has seasons, or lacks F or maturity, so a production curve stands in for it."
        return imported.with_notes(
            f"{said} To have it projected by age, give a yearly stock with both."
        )
    logs = np.log(_summed(spawning, (0, 2, 3, 4))[years.index(str(imported.years[-1]))])
    at_age = _at_age(
        value, imported, (scale, factor * _in_tonnes(counts, weights[::-1])), float(np.nanstd(logs))
    )
    stated_range = slots["range"].named_numbers if "range" in slots else {}
    ages = [stated_range.get(name, np.nan) for name in ("minfbar", "maxfbar")]
    if np.isnan(stated_range.get("plusgroup", 0)):
        imported = imported.with_notes("It has no plus group, and its oldest age is taken as one.")
    own_ages = (int(ages[0]), int(ages[1])) if np.isfinite(ages).all() else None
    return imported.with_notes(by_age=averaged(at_age, own_ages), is_averaged=True, f_ages=own_ages)


def _summed(values: Floats, axes: tuple[int, ...]) -> Floats:
    """NA is dropped, as FLCore's sums drop it, unless all are NA."""
    return np.where(np.isnan(values).all(axis=axes), np.nan, np.nansum(values, axis=axes))


def _middle(values: Floats) -> Floats:
    """The median of the iterations, less any that failed."""
    return np.asarray(np.ma.median(np.ma.masked_invalid(values), axis=-1).filled(np.nan))


def _in_tonnes(counts: Sequence[str], weights: Sequence[str]) -> float:
    """By the first of each that is a unit. With none, they are thousands and kilograms."""
    count = next(filter(None, map(_count_in, counts)), 1e3)
    return count * next(filter(None, (_TONNES.get(each.casefold()) for each in weights)), 1e-3)


def _count_in(unit: str) -> float | None:
    try:
        count = float(unit.replace("10^", "1e"))
    except ValueError:
        return _MULTIPLES.get(unit.casefold())
    return count if 0 < count < np.inf else None


def _at_age(
    value: Value, imported: Imported, scales: tuple[float, float], error: float
) -> YearsAtAge:
    """Its units and areas are groups. Years after the last with any F hold only survivors.

    The `scales` turn its stock's weights, and its catch's, into those of the catch's unit.
    """
    slots = value.slots
    ages, years = (np.array(labels, int) for labels in slots["stock.n"].labels[:2])
    shape = slots["stock.n"].numbers.shape
    check_size(1, 1, shape[2] * shape[4], len(ages))

    def whole(name: str) -> Floats:
        """(years, groups, ages)."""
        given = slots[name].numbers if name in slots else np.full(shape, np.nan)
        middle = np.broadcast_to(_middle(given), shape[:-1])
        return np.moveaxis(middle, 0, -1).reshape(len(years), -1, len(ages))

    is_rate = "units" in slots["harvest"].slots and slots["harvest"].slots["units"].texts == ["hr"]
    f = -np.log1p(-np.minimum(whole("harvest"), 0.999)) if is_rate else whole("harvest")
    is_known = np.isfinite(f + whole("stock.n")).any(axis=(1, 2)) & np.isin(years, imported.years)
    rows, after = np.flatnonzero(is_known), years == years[is_known][-1] + 1
    if years[rows[-1]] != imported.years[-1] or (np.diff(years[rows]) != 1).any():
        raise InputError(
            f"it lacks F in some years up to {imported.years[-1]}. Fill in its harvest."
        )

    def past(values: Floats) -> Floats:
        return np.maximum(np.nan_to_num(values[rows]), 0)

    landed, dead = (
        past(whole(f"{name}.n") * whole(f"{name}.wt")) for name in ("landings", "catch")
    )
    survivors = whole("stock.n")[after]
    return YearsAtAge(
        years=years[rows],
        first_age=int(ages[0]),
        fleets=("All fleets",),
        numbers=past(whole("stock.n")),
        m=past(whole("m")),
        maturity=past(whole("mat")),
        stock_weight=past(whole("stock.wt")) * scales[0],
        m_before=past(whole("m.spwn")),
        f_before=past(whole("harvest.spwn")),
        f=past(f)[:, None],
        catch_weight=past(whole("catch.wt"))[:, None] * scales[1],
        landed=(np.minimum(over(landed, dead, 1), 1) if landed.any() else 1 + 0 * dead)[:, None],
        survivors=survivors[0]
        if len(survivors) and np.isfinite(survivors[..., 1:]).all()
        else None,
        catch=np.array([imported.catch[year] for year in years[rows]]),
        stock_error=error,
    )


def references_in(objects: Iterable[Value]) -> dict[str, float]:
    """From an FLPar, a named vector or a list, whatever it is called."""
    found = {}
    for value in objects:
        for name, figure in value.named_numbers.items():
            if (point := _POINTS.get("".join(words_of(name)))) and figure > 0:
                found[point] = figure
    return found
