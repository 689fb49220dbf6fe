"""Finding a sheet's tables by year: with their years down, or across."""

import re
from collections.abc import Iterator

from models.errors import InputError

from .blocks import MOST_ROWS, Block, TooManyRows
from .cells import Row, Sheet
from .columns import names, names_year, role_of, says, times_an_index, weight_in, words_of
from .formats import aspic, synthesis
from .headings import is_comment, under
from .numbers import is_figure, parse_year, says_unknown
from .table import MOST_COLUMNS, ReadOptions
from .workbook import UNWORKED

_SEARCHED_ROWS = 300
_MOST_UNKNOWN_SERIES = 12
_MOST_QUOTED = 8
_DUMMY_YEAR = re.compile(r"-9+|9999|0")


def tables_in(sheet: Sheet, options: ReadOptions) -> list[Block]:
    if not options.header and (stated := aspic(sheet) or synthesis(sheet)):
        return [stated]
    rows = [row for row in sheet.rows if not is_comment(row.cells[0])]
    if options.header:
        rows = [row for row in rows if row.line >= options.header]
    for needs_name in (True, False):
        if found := _header_above_years(sheet, rows, needs_name, options):
            return list(_stacked(sheet, rows, *found, options))
        if needs_name and (block := _across(sheet, rows)):
            return [block]
    return []


def _header_above_years(
    sheet: Sheet, rows: list[Row], needs_name: bool, options: ReadOptions
) -> tuple[Row, int] | None:
    """The line of names and the column of years: by its name, or failing that by what it holds."""
    top = [row for row in sheet.rows if row.line >= (options.header or 0)][:_SEARCHED_ROWS]
    for place, row in enumerate(rows[:_SEARCHED_ROWS]):
        dated = [at for at, cell in enumerate(row.cells[:MOST_COLUMNS]) if parse_year(cell)]
        above = [each for each in top if each.line < row.line] if dated else []
        for header in map(_uncommented, above[:1] if options.header else above[-6:][::-1]):
            if (year := _year_column(header, rows[place:], dated, options)) is not None:
                return header, year
        for column in dated * (not needs_name):
            years = [parse_year(each.cell(column)) for each in rows[place : place + 4]]
            if len(years) == 4 and _are_years(years):
                named = place > 0 and len(rows[place - 1].cells) >= len(row.cells) - 1 > 0
                header = rows[place - 1] if named else Row(row.line - 1, ())
                return above[0] if options.header and above else header, column
    return None


def _year_column(
    header: Row, body: list[Row], dated: list[int], options: ReadOptions
) -> int | None:
    """Of several, the one whose years vary most, and then the most plainly named."""
    if told := [at for at, name in enumerate(header.cells) if options.told(name) == "year"]:
        return told[0]
    years = sum(bool(parse_year(cell)) for cell in header.cells)
    if len(header.cells) < 2 or 2 * years >= len(header.cells):
        return None

    def merit(at: int) -> tuple[bool, bool, int, int]:
        distinct = {parse_year(row.cell(at)) for row in body[:2000]} - {None}
        name = header.cell(at)
        return len(distinct) > 1, not times_an_index(name), -len(words_of(name)), len(distinct)

    named = [
        at for at in dated if names_year(header.cell(at)) and not options.told(header.cell(at))
    ]
    named += [at for at, name in enumerate(header.cells) if named and _is_plain_year(name)]
    return max(named, key=merit, default=None)


def _is_plain_year(name: str) -> bool:
    return names_year(name) and len(words_of(name)) == 1


def _uncommented(row: Row) -> Row:
    first = row.cells[0].lstrip("# ")
    cells = (first, *row.cells[1:]) if first or not row.cells[0] else row.cells[1:]
    return row._replace(cells=cells)


def _are_years(years: list[int | None]) -> bool:
    known = [year for year in years if year]
    return len(set(known)) == len(years) >= 3 and max(known) - min(known) < 2 * len(known)


def _stacked(
    sheet: Sheet, rows: list[Row], header: Row, year: int, options: ReadOptions
) -> Iterator[Block]:
    """Another line of names starts another table. The same line does, if the years start again."""
    parts: list[tuple[Row, int, list[Row]]] = [(header, year, [])]
    body = [row for row in rows if row.line > header.line]
    for at, row in enumerate(body):
        heads, column, own = parts[-1]
        if parse_year(row.cell(column)) or any(map(is_figure, row.cells)):
            own.append(row)
            continue
        below = body[at + 1 : at + 2001]
        dated = [n for n, cell in enumerate(below[0].cells) if parse_year(cell)] if below else []
        found = _year_column(row, below, dated, options)
        if row.cells == heads.cells:
            seen = {(each.cell(column), *_labels(heads, each)) for each in own}
            if not any((each.cell(column), *_labels(heads, each)) in seen for each in below):
                continue
        if found is None or not any(parse_year(each.cell(column)) for each in own):
            own.append(row)
        elif options.header:
            break
        else:
            parts.append((row, found, []))
    captions = {row.line: row.cells[0] for row in rows if len(row.cells) == 1}
    for heads, column, own in parts:
        caption = captions.get(heads.line - 1) or captions.get(heads.line - 2)
        for block in _down(sheet, rows, heads, column, own, len(parts) > 1):
            block.caption = (caption or f"line {heads.line}") * (len(parts) > 1)
            yield block


def _labels(header: Row, row: Row) -> list[str]:
    labelling = (names("stock", name) or names("fleet", name) for name in header.cells)
    return [cell for cell, is_label in zip(row.cells, labelling, strict=False) if is_label]


def _down(
    sheet: Sheet, rows: list[Row], header: Row, year: int, body: list[Row], is_one_of_several: bool
) -> Iterator[Block]:
    titles, notes = list(header.cells), []
    if sheet.separator == " " and titles and body:
        spaced = re.split(r"\s{2,}", sheet.text.split("\n")[header.line - 1].strip("# \t"))
        titles = spaced if len(spaced) == len(body[-1].cells) < len(titles) else titles
    if not names_year(header.cell(year)):
        notes.append(f"Column {year + 1} of {sheet.name} is read as the year.")
    titles = titles or [""] * max(len(row.cells) for row in body)
    above = [row for row in rows if row.line < header.line]
    if above and len(set(filter(None, titles))) < sum(map(bool, titles)):
        titles = under(above[-1].cells, titles) if sum(map(bool, above[-1].cells)) > 1 else titles
    while body and len(body[0].cells) > 1 and _is_words(body[0]):  # units, or more names
        titles, body = under(titles, [cell.strip("-=: ") for cell in body[0].cells]), body[1:]
    if len(titles) > MOST_COLUMNS:
        raise InputError(f"{sheet.name} has over {MOST_COLUMNS} columns. Keep those that you need.")
    is_unlabelled = body and all(map(is_figure, body[0].cells))
    if len(body) > MOST_ROWS and is_unlabelled and not any(names("stock", t) for t in titles):
        raise TooManyRows(sheet, len(body))
    if not is_one_of_several:
        notes += _left_out(sheet, [row for row in above if any(map(is_figure, row.cells))])
    if sum(map(names_year, titles)) > 2 and not any(
        _is_plain_year(title) or role_of(title) != "ignore" for title in titles
    ):
        note = f"{sheet.name} holds settings, and no series by year. It is not used."
        yield Block(sheet, [], [], [note])
        return
    for column, others in _side_by_side(titles, year, body):
        kept, left = _rows_of_years(body, column, titles, others)
        for row in kept:
            _check_width(sheet, row, len(titles), header.width)
        strays = range(len(titles), min(max((len(r.cells) for r in kept), default=0), MOST_COLUMNS))
        others += strays if column == year else []
        named = dict(enumerate(titles))
        others = [at for at in others if named.get(at) or any(row.cell(at) for row in kept)]
        timed = times_an_index(titles[column]) if column < len(titles) else False
        yield Block(
            sheet,
            [named.get(at) or f"column {at + 1}" for at in others],
            [
                Row(row.line, (row.cell(column)[: 4 if timed else None], *map(row.cell, others)))
                for row in kept
            ],
            notes + _left_out(sheet, left) if column == year else [],
            header=header.line,
            places=[column, *others],
        )


def _side_by_side(titles: list[str], year: int, body: list[Row]) -> list[tuple[int, list[int]]]:
    """Each column of years, and the columns that go by it."""
    groups, current = {year: list[int]()}, year
    for at, title in enumerate(titles):
        is_own = times_an_index(title) or (title and title == "".join(titles[year : year + 1]))
        if at > year and is_own and any(parse_year(row.cell(at)[:4]) for row in body):
            filled = (row for row in body if is_figure(row.cell(at)))
            differ = any(row.cell(at)[:4] != row.cell(year)[:4] for row in filled)
            if (current := at if differ else year) != year:
                groups[at] = []
                continue
        elif current != year and times_an_index(titles[current]):
            current = current if role_of(title) in ("index", "survey", "error") else year
        if at != year:
            groups[current].append(at)
    return list(groups.items())


def _is_words(row: Row) -> bool:
    return not any(is_figure(cell) or parse_year(cell) or UNWORKED in cell for cell in row.cells)


def _rows_of_years(
    body: list[Row], year: int, titles: list[str], others: list[int]
) -> tuple[list[Row], list[Row]]:
    """The table's rows, and those left out. A row of figures with a bad year stays, as a fault."""
    labels = [at for at in others if names("fleet", titles[at]) or names("stock", titles[at])]
    data = [at for at in others if role_of(titles[at]) not in ("ignore", "tac")] or [
        at for at in others if any(is_figure(row.cell(at)) for row in body[:3])
    ]
    timed = year < len(titles) and times_an_index(titles[year])

    def is_dated(row: Row) -> bool:
        return bool(parse_year(row.cell(year)[: 4 if timed else None]))

    def is_note(row: Row) -> bool:
        """As `2008, Mesh size raised` is."""
        figured = any(is_figure(row.cell(at)) for at in data)
        return any(
            re.search(r"[^\W\d]{2} [^\W\d]{2}|[^\W\d]{5}", c) and UNWORKED not in c
            for c in map(row.cell, data if figured else others)
            if not says_unknown(c)
        )

    end = next((row.line for row in reversed(body) if is_dated(row) and not is_note(row)), 0)
    seen = {row.cell(year) for row in body if row.line <= end}
    kept, left = list[Row](), list[Row]()
    for row in body:
        if is_dated(row):
            apart = row.line > end and (row.line > end + 1 or row.cell(year) in seen)
            (left if apart else kept).append(row)
            continue
        label, own = row.cell(year), [row.cell(at) for at in others]
        is_below = row.line > max(end, kept[-1].line + 1 if kept else row.line)  # after a gap
        if not (label or any(own)) or (timed and not any(map(is_figure, own))):
            continue
        if (
            _DUMMY_YEAR.fullmatch(label)
            or any(says(c, "total", "summary") for c in row.cells[: year + 1])
            or sum(is_figure(cell) or UNWORKED in cell for cell in (label, *own)) < 1 + is_below
        ):
            left.append(row)
        elif kept and not (label or is_below) and any(map(row.cell, labels)):  # once for a group
            kept.append(row.with_cell(year, kept[-1].cell(year)))
        elif (
            row.line > end > 0
            and not re.search(r"[\d#]", label)
            and (label or row.line > end + 1 or len(row.cells) <= 1)
        ):
            left.append(row)
        else:
            kept.append(row)
    return kept, left


def _left_out(sheet: Sheet, rows: list[Row]) -> list[str]:
    quoted = [
        f"{sheet.place(row)} is no year's figures, and was left out: "
        f"“{' '.join(filter(None, row.cells))[:120]}”"
        for row in rows[:_MOST_QUOTED]
    ]
    more = ", ".join(str(row.line) for row in rows[_MOST_QUOTED:][:100])
    return quoted + [f"So were {len(rows) - _MOST_QUOTED:,} more, from: {more}."] * bool(more)


def _check_width(sheet: Sheet, row: Row, width: int, written: int) -> None:
    """A workbook's cells cannot slip sideways. In text, one more figure may mean that they have."""
    if len(row.cells) == width:
        return
    count = f"{sheet.place(row)} has {len(row.cells)} cells under {width} names."
    if sheet.separator == " ":
        raise InputError(f"{count} Write NA for a gap, and give each column a one-word name.")
    slipped = is_figure(row.cell(width)) and (row.width != written or written <= width)
    if sheet.separator and slipped:
        raise InputError(f"{count} Name every column, and quote a number that holds a comma.")


def _across(sheet: Sheet, rows: list[Row]) -> Block | None:
    for place, header in enumerate(rows[:_SEARCHED_ROWS]):
        columns = [at for at, cell in enumerate(header.cells) if parse_year(cell)]
        years = [parse_year(header.cells[at]) for at in columns]
        is_named = any(map(names_year, header.cells[:3])) and len(years) >= 3
        if not (_are_years(years) or is_named) or not columns[0]:
            continue
        first, notes = columns[0], [f"The years run across in {sheet.name}."]
        # A mistyped year between the others stays, so that it is pointed out. Flags do not.
        spread = [at for at in range(first, columns[-1] + 1) if re.search(r"\d", header.cells[at])]
        if beside := {c for at, c in enumerate(header.cells) if at > first and at not in spread}:
            notes.append(f"Its columns that are no year are not used: {', '.join(sorted(beside))}.")
        series = [row for row in rows[place + 1 :] if sum(map(bool, row.cells[first:])) > 1]
        for row in series:
            if any(map(is_figure, row.cells[len(header.cells) :])) or sheet.separator == " ":
                _check_width(sheet, row, len(header.cells), header.width)
        labels = [cell or f"column {at + 1}" for at, cell in enumerate(header.cells[:first])]
        titles = [" ".join(filter(None, row.cells[:first])) for row in series]
        is_labelled = any(names(kind, each) for each in labels for kind in ("stock", "fleet"))
        if is_labelled:
            return _melted(sheet, header, spread, labels, series, notes)
        named = list(zip(titles, series, strict=True))
        if sum(role_of(title) == "ignore" for title in titles) > _MOST_UNKNOWN_SERIES:
            named = [(title, row) for title, row in named if role_of(title) != "ignore"]
            notes.append(f"Its {len(series) - len(named)} other series were left out.")
        turned = [
            Row(header.line, (header.cells[at], *(row.cell(at) for _, row in named)))
            for at in spread
        ]
        stated = {row.cells[0].casefold(): row.cells[1] for row in rows if len(row.cells) == 2}
        titles = [title or f"row {row.line}" for title, row in named]
        return Block(sheet, titles, turned, notes, stated.get("name", ""), stated.get("units", ""))
    return None


def _melted(
    sheet: Sheet,
    header: Row,
    spread: list[int],
    labels: list[str],
    series: list[Row],
    notes: list[str],
) -> Block:
    """Rows by stock or country, as FAO has them, become a row for each of those and year."""
    totals = [row for row in series if says(row.cells[0], "total") and row is not series[0]]
    series = [row for row in series if row not in totals]
    weighed = any(weight_in(cell) for row in series for cell in row.cells[: len(labels)])

    def figure(cell: str) -> str:
        """FAO writes 120 F for an estimate, and 0 0 or a dash for next to nothing."""
        return "0" if weighed and cell in ("0 0", "-") else re.sub(r"(?<=\d) [A-Z]$", "", cell)

    rows = [
        Row(row.line, (header.cells[at], *map(row.cell, range(len(labels))), figure(row.cell(at))))
        for row in series
        for at in spread
    ]
    return Block(sheet, [*labels, "value"], rows, notes + _left_out(sheet, totals))
