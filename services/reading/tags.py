"""Releases and recaptures, in one table or joined by tag number, and effort. See docs/tags.md."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from models.analyses.tags.records import Effort, Tags, Words, some
from models.basics.arrays import Flags, Floats, Indices
from models.errors import InputError

from .columns import words_of
from .tag_columns import DAYS_IN, ENDS, LIBERTY, end_in
from .tag_tables import TagTable, days_of

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "inches": 25.4}


@dataclass(frozen=True)
class TagReading:
    tags: Tags
    effort: Effort | None
    unit: str  # of length, where a name states it


@dataclass(frozen=True)
class _Events:
    """Releases, or recaptures."""

    tag: Words
    day: Floats
    liberty: Floats
    sex: Words
    length: Floats
    latitude: Floats
    longitude: Floats
    region: Words

    def at(self, rows: Indices | Flags) -> "_Events":
        return _Events(*(getattr(self, each.name)[rows] for each in fields(self)))

    @staticmethod
    def stacked(parts: Sequence["_Events"]) -> "_Events":
        return _Events(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))


def read_tags(tables: Sequence[TagTable], notes: list[str]) -> TagReading:
    for table in tables:
        table.settle_decimal_mark()
    efforts = [table for table in tables if table.name_of("effort")]
    animals = [table for table in tables if table not in efforts]
    if not animals or len(efforts) > 1:
        raise InputError("Give a table of releases and recaptures, and at most one of effort.")
    wanted = [(table, prefix) for table in animals for prefix in _prefixes(table)]
    columns = [(table, f"{prefix}date", table.date_texts(prefix)) for table, prefix in wanted]
    columns += [(table, "date", _month_texts(table)) for table in efforts]
    days, spellings = days_of(columns), dict[str, str]()
    units = [_unit(table.name_of(f"{prefix}length")) for table, prefix in wanted]
    unit = next(filter(None, units), "")
    events = {}
    for (table, prefix), day, own in zip(wanted, days, units, strict=False):
        scale = _MILLIMETRES[own] / _MILLIMETRES[unit] if own else 1
        events[table, prefix] = _events(table, prefix, day, scale, spellings)
    whole = [table for table in animals if len(_prefixes(table)) == 2]
    pairs = [(events[table, "release-"], events[table, "recapture-"]) for table in whole]
    if halves := {key: each for key, each in events.items() if key[0] not in whole}:
        pairs.append(_joined(halves, notes))
    released, caught = map(_Events.stacked, zip(*pairs, strict=True))
    tags = _checked(released, caught, notes)
    effort = _effort(efforts[0], days[-1], spellings) if efforts else None
    return TagReading(tags, effort, unit)


def _prefixes(table: TagTable) -> list[str]:
    """One for each end that the table holds. A column that names no end is given the free one."""
    roles = set(table.roles.values())
    ends = [f"{end}-" for end in ENDS if any(role.startswith(f"{end}-") for role in roles)]
    plain = roles & {"date", "day", "length", "latitude", "longitude", "region"}
    if not (ends or plain):
        raise InputError(
            f"{table.sheet.name} has no column that is known as a date, a length or a place. Name "
            "them as release date, recapture date and so on, or say what each holds."
        )
    doubled = {end + role for end in ends for role in plain} & roles
    if doubled or (ends == ["release-"] and roles & {*DAYS_IN, LIBERTY}):
        ends = [f"{end}-" for end in ENDS]
    for name, role in table.roles.items() if ends else ():
        if role in ("date", "year", "month", "day", *plain):
            free = [end + role for end in ends if end + role not in roles]
            table.roles[name] = free[0] if free else "ignore"
    return sorted(ends, reverse=True) or [""]


def _unit(name: str | None) -> str:
    return next((word for word in words_of(name or "") if word in _MILLIMETRES), "")


def _month_texts(table: TagTable) -> list[str]:
    if table.name_of("year") and table.name_of("month"):
        return [""] * len(table.rows)
    role = "date" if table.name_of("date") else "month"
    texts = table.texts(role)
    if not all(texts):
        raise InputError(
            f"{table.sheet.name} needs a year and a month for every effort. Fill them in."
        )
    # A month with no day: 2021-03, 03/2021 or Mar 2021.
    texts = [re.sub(r"^(\d{4})[-/](\d\d?)$", r"\1-\2-01", text) for text in texts]
    texts = [re.sub(r"^(\d\d?)[-/](\d{4})$", r"\2-\1-01", text) for text in texts]
    return [re.sub(r"^([^\W\d]+)[- ](\d+)$", r"1 \1 \2", text) for text in texts]


def _labels(texts: Sequence[str], spellings: dict[str, str]) -> Words:
    """A spreadsheet makes 007 into 7 or 7.0, and people vary their capitals."""
    plain = (re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text) for text in texts)
    return np.array([spellings.setdefault(text.casefold().rstrip("."), text) for text in plain])


def _events(
    table: TagTable, prefix: str, day: Floats, scale: float, spellings: dict[str, str]
) -> _Events:
    north, east = (table.degrees(prefix + role) for role in ("latitude", "longitude"))
    nowhere = (north == 0) & (east == 0)
    numbers = _labels([text.upper() for text in table.texts("tag")], {})
    lines = [table.sheet.place(row) for row in table.rows]
    return _Events(
        tag=np.where(numbers == "", lines, numbers),
        day=day,
        liberty=table.liberty(),
        sex=table.sexes(),
        length=table.amounts(f"{prefix}length", nil_is_missing=True) * scale,
        latitude=np.where(nowhere, np.nan, north),
        longitude=np.where(nowhere, np.nan, east),
        region=_labels(table.texts(f"{prefix}region"), spellings),
    )


def _joined(
    halves: dict[tuple[TagTable, str], _Events], notes: list[str]
) -> tuple[_Events, _Events]:
    """Each release, and beside it the first recapture of its tag."""
    for table, _ in halves:
        if {*table.roles.values()} - {"ignore", "region", "year"} == {"month"}:
            raise InputError(
                f"{table.sheet.name} has months, but no column that is known as effort. Add one "
                "named effort, or say what each column holds."
            )
        if not table.name_of("tag"):
            raise InputError(
                f"{table.sheet.name} has only one end of each animal's journey, and no tag number "
                "to join it by. Add the other end's columns, or a column named tag."
            )
    released, caught = _by_end(halves, notes)
    times = Counter(released.tag.tolist())
    if twice := [tag for tag, count in times.items() if count > 1]:
        notes.append(f"Tags left out for being released twice: {some(np.array(twice))}.")
        released, caught = (each.at(~np.isin(each.tag, twice)) for each in (released, caught))
    known = np.isin(caught.tag, released.tag)
    if not known.any():
        raise InputError(
            "No recapture's tag number is among the releases. Write the numbers alike in both."
        )
    if not known.all():
        notes.append(f"Recaptures left out for having no release: {some(caught.tag[~known])}.")
    caught = caught.at(known).at(np.argsort(caught.day[known], kind="stable"))
    first = {tag: at for at, tag in reversed(list(enumerate(caught.tag.tolist())))}
    if len(first) < len(caught.tag):
        notes.append("Where an animal was recaptured more than once, the first time is used.")
    blanks = ("" if each.dtype.kind == "U" else np.nan for each in vars(caught).values())
    blank = _Events(*(np.array([each]) for each in blanks))
    rows = np.array([first.get(tag, -1) for tag in released.tag.tolist()])
    return released, _Events.stacked([caught, blank]).at(rows)


def _by_end(halves: dict[tuple[TagTable, str], _Events], notes: list[str]) -> list[_Events]:
    """By the columns' names, or the table's. Failing both, a tag's first date is its release."""
    ends = {
        (table, prefix): prefix[:-1] or end_in(table.sheet.title or table.sheet.file)
        for table, prefix in halves
    }
    if len(halves) == 2 and len(named := set(ends.values()) - {""}) == 1:
        ends = {key: end or ENDS[ENDS[0] in named] for key, end in ends.items()}
    if set(ends.values()) == set(ENDS):
        return [_Events.stacked([halves[key] for key in ends if ends[key] == e]) for e in ENDS]
    every = _Events.stacked(list(halves.values()))
    if any(prefix for _, prefix in halves) or len(set(every.tag.tolist())) == len(every.tag):
        raise InputError(
            "The files do not hold both releases and recaptures. Choose both tables at once, or "
            "say what each column holds."
        )
    if np.isnan(every.day).any():
        raise InputError(
            f"Tag {every.tag[np.isnan(every.day)][0]} has a row with no date, so its release "
            "cannot be told from its recapture. Add the date."
        )
    notes.append("Each tag's earliest row is read as its release.")
    every = every.at(np.argsort(every.day, kind="stable"))
    is_first = np.isin(np.arange(len(every.tag)), np.unique(every.tag, return_index=True)[1])
    return [every.at(is_first), every.at(~is_first)]


def _checked(released: _Events, caught: _Events, notes: list[str]) -> Tags:
    def both(name: str) -> np.ndarray:
        return np.transpose([getattr(released, name), getattr(caught, name)])

    days = np.where(np.isnan(caught.day - released.day), caught.liberty, caught.day - released.day)
    tags = Tags(
        tag=released.tag,
        released=np.where(np.isnan(released.day), caught.day - np.rint(days), released.day),
        days=days,
        sex=np.where(released.sex == "", caught.sex, released.sex),
        **{name: both(name) for name in ("length", "latitude", "longitude", "region")},
    )
    changed = (released.sex != caught.sex) & (released.sex != "") & (caught.sex != "")
    if changed.any():
        notes.append(f"Sex is taken as unknown where it changed: {some(tags.tag[changed])}.")
        tags = replace(tags, sex=np.where(changed, "", tags.sex))
    seen = np.isfinite([caught.day, caught.length, caught.latitude]).any(axis=0)
    order = np.argsort(days, kind="stable")
    keys = np.char.add(tags.tag, tags.released.astype(str))[order]
    repeated = ~np.isin(np.arange(len(tags)), order[np.unique(keys, return_index=True)[1]])
    flipped = (tags.latitude.prod(axis=1) < -25) & (np.abs(tags.latitude.sum(axis=1)) < 5)
    if (days < 0).sum() > max(tags.recaptured.sum() / 10, 2):
        raise InputError(
            f"Tags were recaptured before they were released: {some(tags.tag[days < 0])}. Check "
            "which column is which, and whether the day or the month comes first."
        )
    kept, undated = np.ones(len(tags), bool), np.isnan(tags.released)
    left_out = []
    for why, faulty in {
        "being recaptured before release": days < 0,
        "a recapture with no time at liberty": np.isnan(days) & (seen | (caught.region != "")),
        "repeating an earlier row's tag and release date": repeated,
        "having no release date": undated & (undated.mean() < 0.5),
        "a latitude that changes its sign": flipped,
    }.items():
        if (faulty := faulty & kept).any():
            left_out.append(f"Left out for {why}: {some(tags.tag[faulty])}.")
            kept &= ~faulty
    notes += left_out
    tags = tags.where(kept)
    if not tags.recaptured.any():
        remedy = "Give a release date and a recapture date, or the days at liberty."
        raise InputError(" ".join(["No animal has a usable recapture.", remedy, *left_out]))
    ratios = tags.length[:, 1] / tags.length[:, 0]
    if np.isfinite(ratios).any() and not 0.95 < np.nanmedian(ratios) < 6:
        raise InputError(
            f"Lengths at recapture are typically {np.nanmedian(ratios):.2g} times those at "
            "release. Check which column is which, and that both are in one unit."
        )
    if (tags.latitude > 0).any() and not (tags.latitude < 0).any():
        notes.append("The latitudes are read as north of the equator.")
    return tags


def _effort(table: TagTable, days: Floats, spellings: dict[str, str]) -> Effort:
    months, amounts = table.months(days).astype(int), table.amounts("effort")
    if np.isnan(amounts).any():
        row = table.rows[int(np.isnan(amounts).argmax())]
        raise InputError(f"{table.sheet.place(row)} has no effort. Write 0 if there was none.")
    labels = _labels(table.texts("region"), spellings)
    if "" in labels and any(labels):
        row = table.rows[labels.tolist().index("")]
        raise InputError(f"{table.sheet.place(row)} has no region. Fill it in.")
    regions, place = np.unique(labels, return_inverse=True)
    by_month, rows = np.zeros((2, np.ptp(months) + 1, len(regions)))
    np.add.at(by_month, (months - months.min(), place), amounts)
    np.add.at(rows, (months - months.min(), place), 1)
    if absent := int((rows == 0).sum()):
        table.notes.append(f"Effort is taken as nil in the months that have no row ({absent:,}).")
    if rows.max() > 1:
        table.notes.append("Rows of effort for the same month and region are added up.")
    return Effort(int(months.min()), tuple(filter(None, regions.tolist())), by_month)
