"""From a table of several stocks, fleets or months to one stock's, with a row a year."""

import math
import re
from collections import Counter, defaultdict

from models.basics.tables import spelt_alike
from models.errors import InputError
from models.history import MOST_INDICES, MOST_YEARS

from .blocks import Block, TooManyRows, WhichStock
from .cells import Row
from .columns import labelled_by, month_in, names, only_names_stock, role_of, says, weight_in
from .numbers import is_figure, parse_number, parse_year
from .seasons import months_of, season_of
from .table import MOST_PARTS, Question, ReadOptions, Unused

_LATIN = re.compile(
    r"[A-Z][a-z]+(us|a|is|um|es|on|er|ops|x)[ ._]([a-z]+(us|a|is|um|i|ae|ens|as|o|or|x)|spp?)(\b|_)"
)


def one_stock(block: Block, options: ReadOptions) -> None:
    """Keeps the stock that was asked for: its rows, or else its column."""
    stock, years = (options.stock or "").casefold(), [row.cells[0] for row in block.rows]
    if own := [at for at, name in enumerate(block.names) if stock and name.casefold() == stock]:
        block.stock = block.names[own[0]]
        block.keep(own)
        block.places = block.places and [block.places[0], block.places[own[0] + 1]]
        return
    found = []
    for at, name in enumerate(block.names):
        told = options.told(name)
        plainly = told == "stock" or (not told and only_names_stock(name))
        if plainly or (not told and names("stock", name) and len(set(years)) < len(years)):
            labels = _filled_down(block.cells(at))
            distinct = [label for label in dict.fromkeys(labels) if label]
            is_size = all(map(is_figure, distinct)) and len(distinct) > len(labels) / 3
            if told or not is_size:
                found.append((told == "stock", plainly, len(distinct), -at, labels, distinct))
    for *_, labels, distinct in sorted(found, reverse=True):
        if chosen := next((each for each in distinct if each.casefold() == stock), ""):
            pairs = zip(block.rows, labels, strict=True)
            block.rows, block.stock = [row for row, label in pairs if label == chosen], chosen
            return
    if found:
        *_, labels, distinct = max(found)
        is_named = stock in (block.sheet.title.casefold(), block.caption.casefold())
        if len(distinct) > 1 or (distinct and stock and not is_named):
            owners = {row.line: label for row, label in zip(block.rows, labels, strict=True)}
            raise WhichStock(f"{block.sheet.name} holds", distinct, options.stock, owners)
        block.stock = block.stock or "".join(distinct)
    species = [name for name in block.names if _LATIN.match(name) and not options.told(name)]
    if len(species) > 1 and 2 * len(species) >= len(block.names) and not options.roles:
        raise WhichStock(f"The columns of {block.sheet.name} are", species, options.stock)


def _filled_down(cells: list[str]) -> list[str]:
    """A blank continues the label above it."""
    labels, label = [], ""
    for cell in cells:
        labels.append(label := cell or label)
    return labels


def months_as_rows(block: Block) -> None:
    """A column for each month becomes a row for each."""
    months = {at: month_in(name) for at, name in enumerate(block.names) if month_in(name)}
    worded = not any(re.search(r"\d", block.names[at]) for at in months)
    has_catch = any(role_of(n) == "catch" for at, n in enumerate(block.names) if at not in months)
    if len(set(months.values())) < max(len(months), 4 if worded else 12) or has_catch:
        return
    others = [at for at in range(len(block.names)) if at not in months]
    kind = next((r for at in months if (r := role_of(block.names[at])) != "ignore"), "value")
    block.notes.append(f"The months run across in {block.sheet.name}.")
    rows = []
    for row in block.rows:
        whole = [row.cell(at + 1) for at in others]
        labels = ["" if is_figure(cell) else cell for cell in whole]  # a figure counts once a year
        for at, month in months.items():
            beside = whole if at == min(months) else labels
            rows.append(Row(row.line, (row.cells[0], *beside, str(month), row.cell(at + 1))))
    block.rows = rows
    block.names, block.places = [*(block.names[at] for at in others), "month", kind], []


def take_unit(block: Block) -> None:
    """From a column of units, which must not change from row to row."""
    for at, name in enumerate(block.names):
        if names("unit", name) and not says(name, "stock"):
            stated = set(filter(None, block.cells(at)))
            if weights := {weight_in(each) for each in stated} - {None}:
                if len({weight_in(each) for each in stated}) > 1 and "catch" in block.roles:
                    raise InputError(
                        f"'{name}' in {block.sheet.name} has {' and '.join(sorted(stated)[:3])}. "
                        "Keep the rows of one unit, or convert them."
                    )
                block.catch_unit = block.catch_unit or str(weights.pop()) * (not weights)
                return


def series_as_columns(block: Block, options: ReadOptions) -> None:
    """Rows of `catch` and of `effort`, with one column of values, become those columns."""
    values = [at for at, name in enumerate(block.names) if says(name, "value")]
    for at, name in enumerate(block.names):
        kinds = list(dict.fromkeys(cells := block.cells(at))) if len(values) == 1 else []
        if len(kinds) <= MOST_INDICES and "catch" in map(role_of, kinds) and not options.told(name):
            catches = [each for each in kinds if role_of(each) == "catch"]
            if says(name, "unit") or not all(says(each, "catch") for each in catches):
                continue
            others = [
                n
                for n in range(len(block.names))
                if n not in (at, *values) and not says(block.names[n], "unit")
            ]
            rows: dict[tuple[str, ...], tuple[int, dict[str, str]]] = {}
            for row, kind in zip(block.rows, cells, strict=True):
                key = (row.cells[0], *(row.cell(n + 1) for n in others))
                _, own = rows.setdefault(key, (row.line, {}))
                if kind in own:
                    raise InputError(
                        f"{block.sheet.place(row)} repeats the {kind} of {row.cells[0]}. Keep one."
                    )
                own[kind] = row.cell(values[0] + 1)
            block.rows = [
                Row(line, (*key, *(own.get(k, "") for k in kinds)))
                for key, (line, own) in rows.items()
            ]
            block.names, block.places = [*(block.names[n] for n in others), *kinds], []
            return


def row_a_year(block: Block, options: ReadOptions) -> None:
    """Months are added up, and fleets become columns. Its numbers must be plain by now."""
    years = [row.cells[0] for row in block.rows]
    if len(set(years)) < len(years):
        kinds = [options.told(name) or labelled_by(name) for name in block.names]
        fleets = [at for at, kind in enumerate(kinds) if kind in ("zone", "sector", "fleet")]
        for at in fleets:
            labelled = zip(block.rows, spelt_alike(block.cells(at)), strict=True)
            block.rows = [row.with_cell(at + 1, label) for row, label in labelled]
        fleets = [at for at in fleets if len(set(block.cells(at))) > 1]
        months = [at for at, kind in enumerate(kinds) if kind == "month"]
        keys = [(row.cells[0], *(row.cell(at + 1) for at in fleets + months)) for row in block.rows]
        if len(set(keys)) < len(keys):
            _ask_what_differs(block, keys, options)
        elif fleets or months:
            zones = [at for at in fleets if kinds[at] == "zone"]
            _spread(block, fleets, zones, months, MOST_PARTS if options.divides else MOST_INDICES)
    if len(block.rows) > MOST_YEARS + 1:
        raise TooManyRows(block.sheet, len(block.rows))


def _ask_what_differs(block: Block, keys: list[tuple[str, ...]], options: ReadOptions) -> None:
    """If no column tells the repeats apart, they are left to be pointed out."""
    for at, name in enumerate(block.names):
        cells = block.cells(at)
        is_label = 1 < len(set(cells)) <= len(cells) / 2 and block.roles[at] == "ignore"
        tells_apart = is_label and len({*zip(keys, cells, strict=True)}) == len(keys)
        if tells_apart and not options.told(name):
            year = Counter(keys).most_common(1)[0][0][0]
            raise Question(
                f"{block.sheet.name} lists {year} twice, with a different '{name}' each time.",
                f'To add them up, give --column "{name}=zone" or "{name}=fleet". To choose one, '
                f'give --column "{name}=stock" --stock "{cells[0]}".',
                {
                    "They are zones of one stock": {"roles": {name: "zone"}},
                    "They are its fleets or sectors": {"roles": {name: "fleet"}},
                    "They are apart: choose one": {"roles": {name: "stock"}},
                },
            )


def _spread(
    block: Block, fleets: list[int], zones: list[int], months: list[int], most: int
) -> None:
    """`zones` are those of the `fleets` that are places. At `most` so many parts get a column."""
    data = [at for at, role in enumerate(block.roles) if role != "ignore"]
    others = [at for at in fleets if at not in zones]

    def label(row: Row, places: list[int]) -> str:
        return " ".join(row.cell(at + 1) for at in places)

    def count(places: list[int]) -> int:
        return len({label(row, places) for row in block.rows})

    apart = fleets
    if count(fleets) > MOST_INDICES:
        data = [at for at in data if block.roles[at] in ("catch", "effort", "tac")]
    if count(fleets) > most:
        block.rows = [row for row in block.rows if not says(label(row, fleets), "total")]
        apart, zones = others, []
        if count(others) > MOST_INDICES:  # a day in one fleet is not a day in another
            apart = others = []
            data = [at for at in data if block.roles[at] == "catch"]
        block.notes.append(f"There are over {most} parts, so they are not all kept apart.")
    labels = [label(row, apart) for row in block.rows]
    parts = list(dict.fromkeys(labels))
    whose = {label(row, apart): (label(row, zones), label(row, others)) for row in block.rows}
    groups = defaultdict[tuple[str, str], list[Row]](list)
    for row, part in zip(block.rows, labels, strict=True):
        if not any(says(row.cell(at + 1), "total") for at in months):
            groups[row.cells[0], part].append(row)
    for at in data:
        if block.roles[at] == "tac":
            groups = defaultdict(list, {key: _said_once(rows, at) for key, rows in groups.items()})
    crowded = {
        at for at in data for rows in groups.values() if sum(bool(r.cell(at + 1)) for r in rows) > 1
    }
    data = [at for at in data if block.roles[at] in ("catch", "effort") or at not in crowded]
    lines = {row.cells[0]: row.line for row in block.rows}
    if months and crowded:
        block.notes.append("The months' catches and efforts are added up, year by year.")
        for year in _part_years(block, months[0], data):
            block.notes.append(f"{year} has fewer months than the rest, and is left out.")
            del lines[year]
        block.season = season_of(block, months[0], list(lines))
        numbered = zip(block.rows, months_of(block, months[0]), strict=True)
        strays = (row.cell(months[0] + 1) for row, number in numbered if not number)
        if block.season and (stray := next((s for s in strays if not says(s, "total")), "")):
            block.notes.append(f"'{stray[:40]}' is no month, so it is left out of the season.")
    _note_blank_catches(block, data)
    if fleets:
        by = " and ".join(f"'{block.names[at]}'" for at in fleets)
        block.notes.append(f"The rows of each {by} are read as parts of one stock.")
    if unused := [name for at, name in enumerate(block.names) if at not in data + fleets + months]:
        block.notes.append(Unused.of(unused))
    block.rows = []
    for year, line in lines.items():
        sums = (_added(groups.get((year, part), []), at) for at in data for part in parts)
        block.rows.append(Row(line, (year, *sums)))
    block.names = [
        f"{_untotalled(block.names[at])} ({part})" if len(parts) > 1 else block.names[at]
        for at in data
        for part in parts
    ]
    block.roles = [block.roles[at] for at in data for _ in parts]
    block.parts = [whose.get(part, ("", "")) for _ in data for part in parts]


def _note_blank_catches(block: Block, data: list[int]) -> None:
    """A sum would hide a row that was fished, and has no catch."""

    def amounts(row: Row, role: str) -> list[str]:
        return [row.cell(at + 1) for at in data if block.roles[at] == role]

    for row in block.rows:
        if set(amounts(row, "catch")) == {""} and set(amounts(row, "effort")) - {"", "0"}:
            block.notes.append(
                f"{block.sheet.place(row)} is the first with effort but no catch, which counts as "
                "0. Write unknown there to have that year's catch estimated."
            )
            return


def _said_once(rows: list[Row], at: int) -> list[Row]:
    """A year's TAC is often repeated in the row of each of its months."""
    seen, kept = set[str](), []
    for row in rows:
        cell = row.cell(at + 1)
        kept.append(row.with_cell(at + 1, "") if cell in seen else row)
        seen.add(cell)
    return kept


def _untotalled(name: str) -> str:
    """One fleet's `Total catch` is not the whole."""
    return re.sub(r"(?i)total[ _.]*", "", name).strip() or name


def _part_years(block: Block, month: int, data: list[int]) -> list[str]:
    """The first or last, if it has fewer months than any year between."""
    seen = defaultdict[str, set[str]](set)
    for row, number in zip(block.rows, months_of(block, month), strict=True):
        if any(row.cell(at + 1) for at in data):
            seen[row.cells[0]].add(str(number or row.cell(month + 1)))
    years = sorted(seen, key=lambda year: parse_year(year) or 0)
    fewest = min((len(seen[year]) for year in years[1:-1]), default=0)
    return [year for year in years[:1] + years[1:][-1:] if len(seen[year]) < fewest]


def _added(rows: list[Row], at: int) -> str:
    """A cell that is no amount stands for them all, so that it is pointed out."""
    cells = [cell for row in rows if (cell := row.cell(at + 1))]
    values = [parse_number(cell, ".") for cell in cells]
    odd = [cell for cell, value in zip(cells, values, strict=True) if value is None or value < 0]
    if odd or len(cells) < 2:
        return "".join((odd or cells)[:1])
    return f"{math.fsum(value or 0 for value in values):.12g}"
