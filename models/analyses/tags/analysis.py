"""Which tags each estimate may use, what it assumes, and what must be said of it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from ...basics.progress import Progress, unwatched
from . import exchange, growth, headings
from .exchange import Exchange, fit_exchange
from .growth import Growth, fit_growth
from .headings import Drift, displacements, drift_of
from .mortality import Mortality, fit_mortality
from .records import SEXES, YEAR, Effort, Tags, TooLittle, some

EVERY = "all"
_SETTLING_DAYS = 3  # before which an animal has not got over being tagged
_FASTEST_KM = 250  # a day
ASSUMES = {
    "growth": "Tags do not slow growth, large and small animals are as easily recaptured, and all "
    "of one sex grow towards one length. If that length varies too, its estimate comes out high, "
    "and k low.",
    "movement": "Animals are found only where boats fish, and a straight line is the least that "
    "one swam. The shares take movement to be the same in every month and at every size, and "
    "natural deaths and the reporting of tags to be the same in every region.",
    "mortality": "Z is the rate at which tagged animals vanish. It counts lost tags and animals "
    "that leave the grounds as deaths, and takes reporting to stay as keen as it began. It is "
    "that of the sizes and places tagged.",
}


@dataclass(frozen=True)
class Windows:
    """The times at liberty that count, in days."""

    growth_days: float = 14
    mixing_days: float = 30
    most_days: float | None = None
    class_width: float | None = None


@dataclass
class Findings:
    growth: dict[str, Growth] = field(default_factory=dict)  # by sex, or EVERY
    drift: Drift | None = None
    drift_by_region: dict[str, Drift] = field(default_factory=dict)
    tracks: Tags | None = None
    exchange: Exchange | None = None
    mortality: Mortality | None = None
    notes: dict[str, list[str]] = field(default_factory=lambda: {topic: [] for topic in ASSUMES})


def analyse(
    tags: Tags, effort: Effort | None, windows: Windows, progress: Progress = unwatched
) -> Findings:
    found = Findings()
    progress(0.1, "Fitting growth")
    with _or_say(found.notes["growth"], "No growth"):
        _growth(found, tags, windows)
    progress(0.6, "Following movement")
    with _or_say(found.notes["movement"], "No headings"):
        _headings(found, tags)
    with _or_say(found.notes["movement"], "No movement between regions"):
        _exchange(found, tags, effort, windows)
    progress(0.9, "Counting recaptures")
    with _or_say(found.notes["mortality"], "No mortality"):
        _mortality(found, tags, effort, windows)
    return found


@contextmanager
def _or_say(notes: list[str], lacking: str) -> Iterator[None]:
    try:
        yield
    except TooLittle as why:
        notes.append(f"{lacking}: {str(why)[0].lower()}{str(why)[1:]}")


def _growth(found: Findings, tags: Tags, windows: Windows) -> None:
    notes, measured = found.notes["growth"], tags.recaptured & np.isfinite(tags.length).all(axis=1)
    if not measured.any():
        raise TooLittle("it takes a length at release and at recapture, and no animal has both.")
    tags, brief = tags.where(measured), tags.days[measured] < max(windows.growth_days, 1)
    if brief.any():
        notes.append(
            f"Left out {brief.sum():,} free for under {windows.growth_days:g} days, which is too "
            "short to show growth."
        )
    tags = tags.where(~brief)
    if shrank := int((np.diff(tags.length) < 0).sum()):
        notes.append(
            f"{shrank:,} seemed to shrink. They are kept, as errors of measurement: dropping them "
            "would overstate growth."
        )
    groups = {sex: tags.where(tags.sex == sex) for sex in SEXES if sex in tags.sex}
    unsexed = int((tags.sex == "").sum())
    if unsexed > len(tags) / 2 or max(map(len, groups.values()), default=0) < growth.FEWEST:
        notes += ["Too few are of known sex to tell the sexes apart."] * bool(groups)
        groups = {EVERY: tags}
    elif unsexed:
        notes.append(f"Left out {unsexed:,} of unknown sex.")
    for sex, own in groups.items():
        whose = "" if sex == EVERY else f" for {sex}s"
        with _or_say(notes, f"No growth{whose}"):
            found.growth[sex] = fit = fit_growth(own, windows.class_width)
            notes += _cautions(fit, own, whose)


def _cautions(fit: Growth, tags: Tags, whose: str) -> Iterator[str]:
    if len(fit.mistakes):
        yield f"Set aside as likely mistakes{whose}: {some(fit.mistakes)}."
    if fit.asymptotic_length.estimate > 1.25 * fit.lengths.max():
        yield (
            f"The greatest length{whose} is well past any that was measured. Trust the curve only "
            "over the sizes tagged."
        )
    if "season" not in fit.tried and tags.dated:
        parts = growth.exposures(tags, 0)
        if np.hypot(parts["cos"].sum(), parts["sin"].sum()) > 0.4 * parts["k"].sum():
            yield f"The k{whose} is that of one part of the year. Other seasons may differ."


def _headings(found: Findings, tags: Tags) -> None:
    placed = np.isfinite(tags.latitude + tags.longitude).all(axis=1)
    if not placed.any():
        raise TooLittle("no animal has a position at both release and recapture.")
    tags = tags.where(placed & (tags.days >= _SETTLING_DAYS))
    wild = np.abs(displacements(tags.latitude, tags.longitude)) > _FASTEST_KM * tags.days
    if wild.any():
        found.notes["movement"].append(
            f"Left out for going over {_FASTEST_KM} km a day: {some(tags.tag[wild])}."
        )
    if len(tags := tags.where(~wild)) < headings.FEWEST:
        raise TooLittle(
            f"it takes {headings.FEWEST} recaptures with positions, and there are {len(tags)}."
        )
    found.tracks, found.drift = tags, drift_of(tags)
    homes = _in_order(tags.region[:, 0])
    for name in homes if 1 < len(homes) <= exchange.MOST_REGIONS else ():
        if len(own := tags.where(tags.region[:, 0] == name)) >= headings.FEWEST:
            found.drift_by_region[name] = drift_of(own)


def _in_order(names: np.ndarray) -> tuple[str, ...]:
    """Area 2 comes before Area 10."""
    known = set(names.ravel().tolist()) - {""}
    return tuple(sorted(known, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(9), name)))


def _unfished(tags: Tags, effort: Effort) -> np.ndarray:
    """Those recaptured where and when the table has no effort."""
    if not tags.dated:
        raise TooLittle(
            "effort by month needs a date for every release. Add them, or leave it out."
        )
    each = effort.on(np.nan_to_num(tags.released + tags.days))
    met = each.sum(axis=1)
    for at, name in enumerate(effort.regions):
        met = np.where(tags.region[:, 1] == name, each[:, at], met)
    return np.asarray(tags.recaptured & (met <= 0))


def _fished(tags: Tags, effort: Effort | None, notes: list[str]) -> Tags:
    if effort is None or not (unfished := _unfished(tags, effort)).any():
        return tags
    if unfished.sum() > tags.recaptured.sum() / 4:
        raise TooLittle(
            "the table of effort misses the months of over a quarter of the recaptures. Add them."
        )
    notes.append(f"Left out, as recaptured in a month with no effort: {some(tags.tag[unfished])}.")
    return tags.where(~unfished)


def _exchange(found: Findings, tags: Tags, effort: Effort | None, windows: Windows) -> None:
    notes, named = found.notes["movement"], (tags.region != "").all(axis=1)
    if not named.any():
        raise TooLittle(
            "no animal has a region at both ends. Give columns of regions, or with positions, "
            "bands of latitude or a fishery that has a map."
        )
    fishing = _least_fishing(tags, effort, windows) if effort and effort.regions else 0
    tags = tags.where(named & (tags.days >= _SETTLING_DAYS))
    regions = _in_order(tags.region)
    effort = effort.of(regions) if effort and effort.regions else None
    found.exchange = made = fit_exchange(_fished(tags, effort, notes), regions, effort, fishing)
    notes.append(
        "The shares allow for each region's effort, and take a unit of it to be as likely to "
        "catch a given animal in one region as in another."
        if effort
        else "With no table of effort by region, the shares lean towards the regions that are "
        "fished hardest, by more than their intervals allow."
    )
    if thin := [name for name, known in zip(regions, made.known, strict=True) if not known]:
        notes.append(
            f"Under {exchange.FEWEST} recaptures were released in {', '.join(thin)}. Animals that "
            "get there are taken to stay."
        )


def _least_fishing(tags: Tags, effort: Effort, windows: Windows) -> float:
    """F, were every tag reported. Nil where the tags cannot give it."""
    try:
        rough = fit_mortality(_fished(tags, effort, []), windows.mixing_days, None, effort)
    except TooLittle:
        return 0
    return 0 if rough.reported_f is None else float(rough.reported_f[0])


def _mortality(found: Findings, tags: Tags, effort: Effort | None, windows: Windows) -> None:
    notes = found.notes["mortality"]
    if effort and effort.regions and not found.exchange:
        # With no word on where they went, animals meet the effort of the region of their release.
        effort.of(_in_order(tags.region[:, 0]))
    tags = _fished(tags, effort, notes)
    found.mortality = made = fit_mortality(
        tags, windows.mixing_days, windows.most_days, effort, found.exchange
    )
    if not effort:
        notes.append(
            "With no table of effort, fishing is taken to be steady. If it fell off after the "
            "releases, Z is too high, and if it rose, too low."
        )
    if not tags.dated and made.z.estimate * made.last_day / YEAR < 4:
        notes.append("With no dates, every animal is taken to have been followed equally long.")
    if made.dispersion > 2:
        notes.append(
            "Recaptures do not fall evenly, so the interval has been widened. Fishing or deaths "
            "may change with the season, or with age."
        )
