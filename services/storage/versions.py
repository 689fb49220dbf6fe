"""What changed between two versions of a saved fishery."""

from contextlib import suppress
from typing import Any

import numpy as np

from models.assessments.ages import settings as by_age
from models.basics.figures import exact
from models.errors import InputError
from models.fishery import Fishery, Sector, Stock
from models.history import History, years_listed
from models.length_samples import TABLE as LENGTHS
from models.levers import as_text

from . import accepted, biology, fisheries, store

_MOST_CHANGES, _MOST_REVISIONS = 12, 3
_CALLED = {"linf": "L∞", "m": "M", "m_over_k": "M/K", "l50": "L50", "l95": "L95"}


def with_stamp(fishery_id: str, stamp: str) -> str | None:
    """The id of the earlier version that a link was made with, if it is still kept."""
    for earlier in reversed(fisheries.earlier_ids(fishery_id).values()):
        with suppress(InputError):
            if fisheries.open_fishery(earlier).fishery.stamp == stamp:
                return earlier
    return None


def before_decisions(editing: str) -> Fishery | None:
    """As it stood when a form was opened, if only decisions have been saved since."""
    own, begun_at = fisheries.locate(editing).id, fisheries.revision_in(editing)
    if begun_at in ("", store.revision(own)):
        return None
    now = fisheries.open_fishery(own).fishery
    for number, earlier in reversed(fisheries.earlier_ids(own).items()):
        if store.revision(own, store.version_file(number)) == begun_at:
            then = fisheries.open_fishery(earlier).fishery
            return then if (then.data_stamp, then.name) == (now.data_stamp, now.name) else None
    return None


def changes(old: Fishery, new: Fishery) -> list[str]:
    found, revised = list[str](), list[str]()
    if old.fleets and new.fleets:
        found = _in_stocks(old, new)
    elif old.history and new.history:
        found, revised = _in_history(old.history, new.history)
    if by_age.KIND in (old.model.kind, new.model.kind) and old.tables != new.tables:
        # A new assessment revises most years' catches a little, and its own table says the rest.
        if len(revised) > _MOST_REVISIONS:
            revised = [f"{len(revised)} yearly figures were revised."]
        found.insert(0, "The assessment was replaced.")
        old = old.model_copy(update={"tables": new.tables, "model": new.model})
    elif old.model.kind == new.model.kind == by_age.KIND and (stated := _in_settings(old, new)):
        found += stated
        old = old.model_copy(update={"model": new.model})
    if new.model.kind == by_age.KIND and _unshared(old) == _unshared(new):
        old = old.model_copy(update={"sectors": new.sectors})
    found += revised
    if old.lengths or new.lengths:
        found += _in_lengths(old, new)
        old = old.model_copy(update={"tables": _with_lengths_of(new, old)})
    found += _in_biology(old, new)
    before, now = (set(each.tables.get("periods", {}).get("year", ())) for each in (old, new))
    if added := sorted(map(as_text, now - before)):
        found.append(f"Added: {', '.join(added)}.")
    if len(found) > _MOST_CHANGES:
        found[_MOST_CHANGES:] = [f"{len(found) - _MOST_CHANGES} more figures changed."]
    limits = [each.levers.get("catch_cap") for each in (old, new)]
    if limits[0] != limits[1]:
        before_limit, limit = (as_text(each) if each is not None else "none" for each in limits)
        found.append(f"The catch limit in force was {before_limit}, and is {limit}.")
        old = old.model_copy(update={"levers": old.levers | {"catch_cap": limits[1]}})
    if old.by_catch != new.by_catch:
        found.append(f"It is now managed by {'catch' if new.by_catch else 'effort'}.")
    parts = {
        "model": "model",
        "tables": "other tables" if new.history and not new.fleets else "table",
        "costs": "costs",
        "units": "units",
        "season": "season",
        "regions": "zones",
        "sectors": "fleets" if new.fleets else "sectors",
        "levers": "usual settings",
        "adopted": "record of the adopted strategy",
        "record": "record of advice and limits",
    }
    for part, words in parts.items():
        if getattr(old, part) != getattr(new, part):
            found.append(f"The {words} changed.")
    return found or ["No figure changed."]


def _in_stocks(old: Fishery, new: Fishery) -> list[str]:
    def named(fishery: Fishery) -> list[str]:
        assert fishery.fleets
        return [*map(str, fishery.fleets.years), *fishery.fleets.stocks, *fishery.fleets.fleets]

    def assessment(fishery: Fishery, stock: Stock) -> object:
        return member.fingerprint if (member := fishery.members.get(stock.id)) else stock.model

    found, before = [], {each.name: each for each in old.stocks}
    for verb, ours, theirs in (("Added", new, old), ("Removed", old, new)):
        if names := [name for name in named(ours) if name not in named(theirs)]:
            found.append(f"{verb}: {', '.join(names)}.")
    for stock in (each for each in new.stocks if each.name in before):
        if assessment(old, before[stock.name]) != assessment(new, stock):
            found.append(f"The assessment of {stock.name} changed.")
        for part in ("quota", "price"):
            values = [getattr(each, part) for each in (before[stock.name], stock)]
            was, now = ("not typed" if each is None else exact(each) for each in values)
            if was != now:
                found.append(f"The {part} of {stock.name} was {was}, and is {now}.")
    return found


def _with_lengths_of(new: Fishery, old: Fishery) -> dict[str, Any]:
    others = {name: table for name, table in old.tables.items() if name != LENGTHS}
    return others | {name: table for name, table in new.tables.items() if name == LENGTHS}


def _in_lengths(old: Fishery, new: Fishery) -> list[str]:
    def by_year(fishery: Fishery) -> dict[int, tuple[float, float]]:
        """The fish, and their summed length, which more classes at either end leave alone."""
        if not (own := fishery.lengths):
            return {}
        sums = zip(
            own.counts.sum(axis=1).round(3), (own.counts @ own.middles).round(3), strict=True
        )
        return dict(zip(own.years.tolist(), sums, strict=True))

    before, now = by_year(old), by_year(new)
    years = {
        "added": now.keys() - before.keys(),
        "removed": before.keys() - now.keys(),
        "replaced": {year for year in now.keys() & before.keys() if now[year] != before[year]},
    }
    return [
        f"The lengths of {years_listed(sorted(x))} were {verb}." for verb, x in years.items() if x
    ]


def _in_biology(old: Fishery, new: Fishery) -> list[str]:
    if not (old.biology and new.biology):
        verb = "added" if new.biology else "removed"
        return [f"Its biology was {verb}."] if old.biology != new.biology else []

    def shown(value: float | tuple[str, ...] | None) -> str:
        if isinstance(value, tuple):
            return biology.months_in_words(value) or "not given"
        return "not given" if value is None else exact(value)

    found = []
    for (name, was), (_, now) in zip(old.biology, new.biology, strict=True):
        called = f"Its {_CALLED.get(name, name.replace('_', ' '))}"
        if was != now:
            found.append(f"{called}: {shown(was)} became {shown(now)}.")
        elif was and old.basis_of(name) != new.basis_of(name):
            found.append(f"{called} is now marked {new.basis_of(name)}.")
    return found


def _unshared(fishery: Fishery) -> list[Sector]:
    """Its sectors, less any shares that follow its assessment, and with their costs spelt out."""
    names = [each.name for each in fishery.sectors]
    are_fleets = accepted.are_fleets(names, fishery.model.settings.get("fleets", ()))
    shares = {"share": None} if are_fleets else {}
    return [e.model_copy(update={**shares, "costs": e.own_costs}) for e in fishery.sectors]


def _in_settings(old: Fishery, new: Fishery) -> list[str]:
    """The reference points and weights of one assessment by age."""

    def stated(fishery: Fishery) -> dict[str, float | None]:
        settings = fishery.model.read_as(by_age.Settings)
        points = {n.capitalize(): getattr(settings, n) for n in by_age.References.model_fields}
        return points | {f"The weight of {each.name}": each.weight for each in settings.states}

    before, found = stated(old), []
    for name, now in stated(new).items():
        if (was := before.get(name)) != now:
            texts = ["not given" if each is None else exact(each) for each in (was, now)]
            found.append(f"{name} was {texts[0]}, and is {texts[1]}.")
    return found


def _in_history(old: History, new: History) -> tuple[list[str], list[str]]:
    """The years and columns that came or went, and the figures that were revised."""
    found, revised = [], []
    for verb, ours, theirs in (("Added", new, old), ("Removed", old, new)):
        years = map(str, np.setdiff1d(ours.years, theirs.years))
        if named := [*years, *(name for name in ours.columns if name not in theirs.columns)]:
            found.append(f"{verb}: {', '.join(named)}.")
    for name in (name for name in new.columns if name in old.columns):
        for year in np.intersect1d(old.years, new.years):
            was, now = (float(each.columns[name][year - each.years[0]]) for each in (old, new))
            if was != now and not (np.isnan(was) and np.isnan(now)):
                before, after = ("blank" if np.isnan(x) else exact(x) for x in (was, now))
                if name == "catch":
                    before += " (estimated)" if year in old.estimated else ""
                    after += " (estimated)" if year in new.estimated else ""
                label = "TAC" if name == "tac" else name
                revised.append(f"{year}, {label}: {before} became {after}.")
    return found, revised
