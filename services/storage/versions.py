"""What changed between two versions of a saved fishery."""

from contextlib import suppress

import numpy as np

from models.basics.figures import exact
from models.errors import InputError
from models.fishery import Fishery
from models.history import History
from models.levers import as_text

from . import fisheries

_MOST_CHANGES = 12


def with_stamp(fishery_id: str, stamp: str) -> str | None:
    """The id of the earlier version that a link was made with, if it is still kept."""
    for earlier in reversed(fisheries.earlier_ids(fishery_id).values()):
        with suppress(InputError):
            if fisheries.open_fishery(earlier).fishery.stamp == stamp:
                return earlier
    return None


def changes(old: Fishery, new: Fishery) -> list[str]:
    found = _in_history(old.history, new.history) if old.history and new.history else []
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
        "tables": "other tables" if new.history else "table",
        "costs": "costs",
        "units": "units",
        "season": "season",
        "regions": "zones",
        "sectors": "sectors",
        "levers": "usual settings",
        "adopted": "record of the adopted strategy",
    }
    for part, words in parts.items():
        if getattr(old, part) != getattr(new, part):
            found.append(f"The {words} changed.")
    return found or ["No figure changed."]


def _in_history(old: History, new: History) -> list[str]:
    found = []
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
                found.append(f"{year}, {label}: {before} became {after}.")
    return found
