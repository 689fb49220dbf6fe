"""How many fish each trip caught: a row for each trip, or for each number of fish."""

from collections import Counter

from models.basics.tables import spelt_alike
from models.errors import InputError

from .cells import File, Row, Sheet
from .columns import says, weight_in, word_lists, words_of
from .headings import headed, is_comment, without_remarks
from .lengths.grids import sheets_to_search
from .numbers import decimal_mark, is_figure, parse_number
from .workbook import sheets_of

_WORDS = word_lists("trips")
_MOST_FISH = 10_000
Trips = dict[tuple[str, int], float]  # a sector, or none, and a number of fish → how many trips


def _has(name: str, kind: str) -> bool:
    return bool(_WORDS[kind].intersection(words_of(name)))


def is_of_trips(sheet: Sheet) -> bool:
    """Among other sheets, only one that is named for them is."""
    called = sheet.title or sheet.file
    return (_has(called, "trips") or _has(called, "trip")) and _names_in(sheet) is not None


def read_trips(file: File, decimal: str | None = None) -> Trips:
    found = sheets_to_search(file)
    sheets = [sheet for sheet, _ in found] if found[0][1] is None else sheets_of(file)
    fitting = [*filter(is_of_trips, sheets), *(e for e in sheets if _names_in(e) is not None)]
    if not fitting:
        raise InputError(
            f"{file.name} has no table of trips. Give a row for each trip, with a column headed "
            "fish; or two columns, headed fish and trips. Count the fish, and do not weigh them."
        )
    return trips_in(fitting[0], decimal)


def _fish_column(names: tuple[str, ...]) -> int | None:
    found = [
        at
        for at, name in enumerate(names)
        if _has(name, "fish") and not (weight_in(name) or _has(name, "trips"))
    ]
    # A bag limit acts on all that is caught, of which some may have been put back.
    return min(found, key=lambda at: "kept" in words_of(names[at]), default=None)


def _rows(sheet: Sheet) -> list[Row]:
    return [row for row in sheet.rows if not is_comment(row.cells[0])]


def _names_in(sheet: Sheet) -> int | None:
    rows = _rows(sheet)
    for at, row in enumerate(rows[:20]):
        fish, below = _fish_column(row.cells), rows[at + 1 : at + 3]
        is_wide = all(len(each.cells) <= len(row.cells) for each in below[:1])
        if fish is not None and is_wide and any(is_figure(each.cell(fish)) for each in below):
            return at
    return None


def trips_in(sheet: Sheet, decimal: str | None = None) -> Trips:
    header, body = headed(_rows(sheet), _names_in(sheet) or 0)
    names, body = header.cells, without_remarks(body)
    if len(body) > 1 and says(body[-1].cell(0), "total") and body[-1].cell(0) != body[-2].cell(0):
        body.pop()
    fish = _fish_column(names)
    assert fish is not None
    others = [at for at in range(len(names)) if at != fish]
    counted = [at for at in others if _has(names[at], "trips")]
    counted += [at for at in others if {*words_of(names[at])} <= _WORDS["count"] and names[at]]
    # Beside a column that names each trip, a count is of something else, such as its anglers.
    if any(_has(names[at], "trip") for at in others) and len({r.cell(fish) for r in body}) < len(
        body
    ):
        counted = [at for at in counted if "trips" in words_of(names[at])]
    sector = next((at for at in others if _has(names[at], "sector")), len(names))
    cells = (row.cell(at) for row in body for at in (fish, *counted[:1]))
    mark = decimal or decimal_mark(cells, sheet.name, sheet.separator)[0]

    def figure(row: Row, at: int) -> float:
        value = parse_number(row.cell(at), mark)
        is_fish = at == fish
        if (
            value is None
            or not 0 <= value < 1e12
            or (is_fish and (value % 1 or value > _MOST_FISH))
        ):
            shown = f"'{row.cell(at)[:40]}'" if row.cell(at) else "nothing"
            raise InputError(
                f"{sheet.place(row)} has {shown} for '{names[at]}'. Write a whole number, with 0 "
                "for none."
            )
        return value

    trips = Counter[tuple[str, int]]()
    for row, label in zip(body, spelt_alike(row.cell(sector) for row in body), strict=True):
        trips[label, int(figure(row, fish))] += figure(row, counted[0]) if counted else 1  # type: ignore[assignment]
    if not any(caught and count for (_, caught), count in trips.items()):
        raise InputError(f"No trip in {sheet.name} caught a fish. Check its columns.")
    return dict(sorted(trips.items()))
