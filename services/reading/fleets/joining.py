"""From the figures of any number of tables to one row for each year, stock and fleet."""

import datetime
import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import Any

from pydantic import BaseModel

from models.basics.figures import exact
from models.basics.tables import Columns
from models.errors import InputError
from models.fishery import Units
from models.fleet_record import FleetRecord, check_counts
from models.history import years_listed
from models.levers import as_text

from ..cells import File
from ..columns import in_unit_of, units_named, units_of, weight_in
from ..gather import opened
from ..table import Question, ReadOptions, Unused, csv_of
from .figures import ALL, FIGURES, LABELS, WEIGHTS, Figure, Layout
from .spelling import ask_about_strays, usual_spellings

ONE_FLEET = "All boats"
Key = tuple[int, str, str]  # a year, a stock and a fleet
_ROUNDING = 1e-3  # figures that differ by less are one


class FleetTable(BaseModel):
    columns: dict[str, list[float | str | None]]  # as `FleetRecord` takes them
    quotas: dict[str, float] = {}  # by stock, where they are not the fleets' own
    units: Units = Units()
    name: str = ""
    notes: list[str] = []  # every guess that was made

    @property
    def cells(self) -> Columns:
        return {name: tuple(cells) for name, cells in self.columns.items()}

    @cached_property
    def record(self) -> FleetRecord:
        return FleetRecord.in_table(self.cells)

    def as_csv(self) -> bytes:
        rows = zip(*self.columns.values(), strict=True)
        texts = (["" if cell is None else as_text(cell) for cell in row] for row in rows)
        return csv_of([self.columns, *texts])

    def figures_before(self, year: int) -> Iterator[Figure]:
        """Its quotas are past."""
        labels = list(zip(*(self.columns[name] for name in LABELS), strict=True))
        for role in (role for role in FIGURES if role in self.columns and role != "quota"):
            unit = self.units.effort if role == "effort" else self.units.catch
            for (when, stock, fleet), value in zip(labels, self.columns[role], strict=True):
                if isinstance(value, float) and isinstance(when, float) and when < year:
                    where = (f"{role} ({unit})", "the saved table")
                    yield Figure(role, int(when), str(stock), str(fleet), value, *where)


def read_fleets(
    files: Sequence[File], options: ReadOptions | None = None, saved: FleetTable | None = None
) -> FleetTable:
    """A `saved` table keeps its years before the first of these."""
    options, figures, notes = options or ReadOptions(), list[Figure](), list[str]()
    headings, roles = list[str](), defaultdict[str, list[str]](list)
    for name, sheets in opened(files):
        chosen = [
            each for each in sheets if each.title.casefold() == (options.sheet or "").casefold()
        ]
        layouts = [(each, Layout.of(each, options)) for each in chosen or sheets if each.rows]
        if not any(layout for _, layout in layouts):
            raise InputError(
                f"{name} has no column of stocks or of fleets. Head the columns year, stock, "
                "fleet, catch and effort."
            )
        for sheet, layout in layouts:
            if not layout:
                notes.append(f"{sheet.name} names no stock and no fleet, and is not used.")
                continue
            figures += layout.figures(options)
            notes, headings = notes + layout.notes, [*headings, *layout.header.cells]
            for heading, role in zip(layout.header.cells, layout.roles, strict=True):
                roles[role] += [heading] if heading and heading not in roles[role] else []
    if strays := set(map(str.casefold, options.roles)) - set(map(str.casefold, headings)):
        raise InputError(
            f"There is no column called '{min(strays)}'. Choose from: {', '.join(headings)}."
        )
    _check_roles(roles)
    guessed = [role for role in (*LABELS, *FIGURES) if roles[role] not in ([], [role])]
    if guessed:
        notes.insert(0, " ".join(f"{r.capitalize()}: {', '.join(roles[r])}." for r in guessed))
    if roles[""]:
        notes.append(Unused.of(roles[""]))
    figures = _dated(figures, files[0].name, options, notes)
    if saved:
        first = min(each.year for each in figures if each.role in WEIGHTS)
        figures = [*saved.figures_before(first), *figures]
    table = _Joiner(figures, options, notes).table()
    table.name = PurePath(files[0].name).stem
    _ = table.record
    return table


def _check_roles(roles: dict[str, list[str]]) -> None:
    for role, found in (("catch", roles["catch"] + roles["landings"]), ("effort", roles["effort"])):
        if not found:
            example = "".join(roles[""][-1:]) or "NAME"
            raise Question(
                f"No column is the {role}, and a mixed fishery needs each fleet's. Add one, or "
                "say which it is.",
                f'Name it, as with --column "{example}={role}".',
                {name: {"roles": {name: role}} for name in roles[""]},
            )


def _dated(
    figures: list[Figure], file: str, options: ReadOptions, notes: list[str]
) -> list[Figure]:
    """A table with no years is of the last year, or else of the one before the year forecast."""
    years = [each.year for each in figures if each.role in WEIGHTS and each.value >= 0]
    if not years:
        raise InputError(f"{file} has no catches under its names. Add them.")
    if not (last := max(years)):
        named = {int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", file)}
        if not (options.year or len(named) == 1):
            now = datetime.date.today().year
            raise Question(
                f"{file} has no column of years. Which year does it forecast?",
                "Put that in its name, as in fleets-2026.csv, or give --year.",
                {str(year): {"year": year} for year in range(now - 1, now + 3)},
            )
        forecast, source = options.year or named.pop(), "given" if options.year else "in its name"
        notes.append(
            f"{file} has no years. It is taken to forecast {forecast}, the year {source}, with its "
            f"effort as that of {forecast - 1}."
        )
        last = forecast - 1
    return [each if each.year else each._replace(year=last) for each in figures]


class _Joiner:
    def __init__(self, figures: list[Figure], options: ReadOptions, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        self.last = max(each.year for each in figures if each.role in WEIGHTS and each.value >= 0)
        figures = self._in_use(figures)
        for kind in ("stock", "fleet"):
            figures = self._spelt_alike(figures, kind)
        self.units = self._units(figures)
        self.by_role = defaultdict[str, list[Figure]](list)
        for each in self._in_one_unit(figures):
            self.by_role[each.role].append(each)

    def _in_use(self, figures: list[Figure]) -> list[Figure]:
        """Less any totals, and any year that has no catch yet but for its quotas and prices."""
        has_fleets = any(each.fleet for each in figures if each.role in WEIGHTS)
        kept = []
        for each in figures:
            needs_stock, needs_fleet = each.role != "effort", each.role in (*WEIGHTS, "effort")
            if (needs_stock and each.stock == ALL) or (needs_fleet and each.fleet == ALL):
                self._note("Rows of totals are left out.")
                continue
            if each.year > self.last and each.role not in ("quota", "price"):
                self._note(
                    f"The catches end in {self.last}. Later rows give only quotas and prices."
                )
                continue
            lacks_fleet = needs_fleet and has_fleets and not each.fleet
            if lacks_fleet or (needs_stock and not each.stock):
                kind = "fleet" if lacks_fleet else "stock"
                raise InputError(
                    f"{each.place}: '{each.column}' is of no {kind}. Add a column headed {kind}."
                )
            stock = each.stock if needs_stock else ""
            fleet = "" if each.fleet == ALL else each.fleet or (ONE_FLEET if needs_fleet else "")
            is_same = (stock, fleet) == (each.stock, each.fleet)
            kept.append(each if is_same else each._replace(stock=stock, fleet=fleet))
        return kept

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _spelt_alike(self, figures: list[Figure], kind: str) -> list[Figure]:
        counts = Counter(getattr(each, kind) for each in figures)
        del counts[""]
        usual = usual_spellings(counts, self.options.same) | {"": ""}
        count = len({*usual.values()}) - 1
        check_counts(*((count, 0) if kind == "stock" else (0, count)))
        if respelt := [f"'{name}' as '{own}'" for name, own in usual.items() if name != own]:
            self._note(f"Names are matched: {', '.join(respelt)}.")
            changes: dict[str, Any] = {name: {kind: own} for name, own in usual.items()}
            figures = [each._replace(**changes[getattr(each, kind)]) for each in figures]
        rows = defaultdict[str, set[Hashable]](set)
        for each in figures:
            if each.role in WEIGHTS:
                other = each.fleet if kind == "stock" else each.stock
                rows[getattr(each, kind)].add((each.year, other))
        uncaught = sorted({*usual.values()} - {"", *rows})
        ask_about_strays(kind, rows, uncaught, self.options.same)
        return figures

    def _units(self, figures: list[Figure]) -> Units:
        headings = dict.fromkeys((each.role, each.column) for each in figures)
        catch = next((name for role, name in headings if role in WEIGHTS and weight_in(name)), "")
        efforts = [units_of("", name).effort for role, name in headings if role == "effort"]
        stated = [unit for unit in dict.fromkeys(efforts) if unit != Units().effort]
        if len(stated) > 1:
            raise InputError(f"The effort is in {' and in '.join(stated)}. Convert it to one.")
        return units_named(units_of(catch, "").catch, next(iter(stated), Units().effort))

    def _in_one_unit(self, figures: list[Figure]) -> Iterator[Figure]:
        ours, factors = weight_in(self.units.catch), dict[str, float]()
        for role, name in dict.fromkeys((each.role, each.column) for each in figures):
            if role in ("effort", "index"):
                continue
            theirs = weight_in(name)
            factor = in_unit_of(theirs, ours)
            if factor is None or (role == "price" and theirs not in (None, "t") and not ours):
                raise InputError(
                    f"'{name}' cannot be put in the unit of the catch. State that unit in the "
                    "catch's heading, as in catch (t), and use t, kg or lb."
                )
            if factor != 1:
                factors[name] = 1 / factor if role == "price" else factor
                self._note(f"'{name}' is converted to the unit of the catch, {ours}.")
            elif role == "price" and not theirs:
                self._note(f"'{name}' is taken to be for 1 {ours or 'unit of the catch'}.")
        for each in figures:
            factor = factors.get(each.column)
            yield each._replace(value=float(f"{each.value * factor:.12g}")) if factor else each

    def _once_each(self, role: str) -> dict[Key, Figure]:
        found: dict[Key, Figure] = {}
        for each in self.by_role[role]:
            if (first := found.setdefault((each.year, each.stock, each.fleet), each)) is not each:
                raise InputError(
                    f"{each.stock} is listed twice for {each.fleet} in {each.year}: in "
                    f"{first.place}, and in {each.place}. Give one row for each year, stock and "
                    "fleet, with any months or areas added up."
                )
        return found

    def _catches(self) -> dict[Key, tuple[float, float | None]]:
        """All that died, and what was landed."""
        whole, landings, discards = map(self._once_each, WEIGHTS)
        found: dict[Key, tuple[float, float | None]] = {}
        for key in {**whole, **landings, **discards}:
            given = [own.get(key) for own in (whole, landings, discards)]
            catch, landed, lost = (e.value if e and e.value >= 0 else None for e in given)
            first = next(filter(None, given))
            if catch is None and landed is None:
                self._ask_about_blank(first)
            elif catch is None and lost is None and discards:
                self._note("Blank discards are read as nil.")
            if catch is None:
                catch = float(f"{(landed or 0) + (lost or 0):.12g}")
                landed = (landed or 0) if discards else None
                self._note(
                    "The catch is the landings and the discards together."
                    if discards
                    else "No discards are given, so the landings are taken to be all that died."
                )
            elif landed is None and lost is not None:
                landed = catch - lost
                self._note("The catch is taken to include the discards. If not, head it landings.")
            elif (
                landed is not None
                and lost is not None
                and abs(catch - landed - lost) > max(0.02 * catch, 1)
            ):
                self._note(
                    "Landings and discards do not always add up to the catch, which is used."
                )
            if landed is not None and not 0 <= landed <= catch * (1 + _ROUNDING):
                part = "discards" if landed < 0 else "landings"
                raise InputError(
                    f"{first.place}: the {part} are more than the catch. Give the catch as "
                    "landings and discards together, or head it landings."
                )
            found[key] = catch, None if landed is None else min(landed, catch)
        return found

    def _ask_about_blank(self, blank: Figure) -> None:
        if self.options.blank_catch != "zero":
            raise Question(
                f"{blank.place} has no catch. If one is not known, give your own estimate of it.",
                "If every blank means nil, give --blank-catch zero.",
                {"Every blank means nil": {"blank_catch": "zero"}},
            )
        self._note("A blank catch is read as nil.")

    def _efforts(self) -> dict[tuple[int, str], float]:
        rows = defaultdict[tuple[int, str], list[Figure]](list)
        for each in self.by_role["effort"]:
            rows[each.year, each.fleet].append(each)
        if way := self.options.efforts:
            self._note(f"A fleet's effort is the {way} of its rows in each year.")
        else:
            for first, other in filter(None, map(_differing, rows.values())):
                raise Question(
                    f"The effort of {first.fleet} in {first.year} is {exact(first.value)} in "
                    f"{first.place}, and {exact(other.value)} in {other.place}. A fleet has one "
                    "effort a year, which catches every stock. Correct it, or say how to find it.",
                    "Give --efforts sum if each row has its own part of it, or --efforts largest.",
                    {
                        "Add up each year's rows": {"efforts": "sum"},
                        "Take each year's largest": {"efforts": "largest"},
                    },
                )
        whole = math.fsum if way == "sum" else max
        return {key: whole([each.value for each in own]) for key, own in rows.items()}

    def _indices(self) -> dict[tuple[int, str], float]:
        rows = defaultdict[tuple[int, str], list[Figure]](list)
        for each in self.by_role["index"]:
            if each.value > 0:
                rows[each.year, each.stock].append(each)
        for first, other in filter(None, map(_differing, rows.values())):
            raise Question(
                f"'{first.column}' differs for {first.stock} in {first.year}, between "
                f"{first.place} and {other.place}. A survey has one figure for a stock and a year.",
                f'Correct it, or give --column "{first.column}=ignore".',
                {"Do not use it": {"roles": {first.column: "ignore"}}},
            )
        return {key: own[0].value for key, own in rows.items()}

    def _quotas(self, catches: dict[Key, Any]) -> tuple[dict[str, float], dict[Key, float]]:
        """Whole stocks', and fleets' own. They are next year's, or else the last year's go on."""
        by_stock = defaultdict[str, list[Figure]](list)
        for year in (self.last + 1, self.last):
            later = set(by_stock)
            for each in self.by_role["quota"]:
                if each.year == year and each.stock not in later:
                    by_stock[each.stock].append(each)
        if lapsed := {each.stock for each in self.by_role["quota"]} - by_stock.keys():
            years = f"{self.last} or {self.last + 1}"
            self._note(
                f"No quota is given for {years}, and so none binds: {', '.join(sorted(lapsed))}."
            )
        fishing = defaultdict[str, set[str]](set)
        for (year, stock, fleet), (catch, _) in catches.items():
            if year == self.last and catch:
                fishing[stock].add(fleet)
        shared = {stock: own for stock, own in by_stock.items() if all(e.fleet for e in own)}
        varied = [stock for stock, own in shared.items() if _differing(own)]
        alike = [
            s
            for s, own in shared.items()
            if s not in varied and len(fishing[s]) > 1 and own[0].value
        ]
        way = self.options.quotas or ("fleet" if varied else "stock")
        if varied and alike and not self.options.quotas:
            raise Question(
                f"The quota of {varied[0]} differs among its fleets, and that of {alike[0]} does "
                "not. Give each fleet's own in every row, or the whole stock's.",
                "If they are all the fleets' own, give --quotas fleet.",
                {"They are all the fleets' own": {"quotas": "fleet"}},
            )
        whole, own_quotas = dict[str, float](), dict[Key, float]()
        for stock, own in by_stock.items():
            totals = [each for each in own if not each.fleet]
            parts = [each for each in own if each.fleet]
            if not parts or (way == "stock" and not (totals and _differing(own))):
                for first, other in filter(None, [_differing(own)]):
                    raise InputError(
                        f"The quota of {stock} differs between {first.place} and {other.place}. "
                        "Keep one."
                    )
                whole[stock] = own[0].value
                continue
            if lacking := fishing[stock] - {each.fleet for each in parts}:
                raise InputError(
                    f"{min(lacking)} catches {stock}, but its quota is blank where other fleets "
                    "have theirs. Give it, or write 0 if it has none."
                )
            own_quotas |= {(self.last, stock, each.fleet): each.value for each in parts}
        is_dated = len({year for year, _, _ in catches}) > 1
        if is_dated and any(own[0].year == self.last for own in by_stock.values()):
            self._note(f"A quota of {self.last} is taken to go on, unless it has a later row.")
        if whole:
            self._note(
                f"Each quota is the whole stock's, counted once, for {self.last + 1}. The fleets "
                "share it as they do the catch."
            )
        if own_quotas:
            self._note(
                f"Each quota is the fleet's own, for {self.last + 1}. A stock's is their sum."
            )
        return whole, own_quotas

    def table(self) -> FleetTable:
        catches, efforts, indices = self._catches(), self._efforts(), self._indices()
        whole, quotas = self._quotas(catches)
        prices = {
            (min(each.year, self.last), each.stock, each.fleet): each.value
            for each in sorted(self.by_role["price"], key=lambda each: each.year)
        }
        self._check_years(catches)
        _, first_stock, first_fleet = next(key for key in catches if key[0] == self.last)
        # What has a quota, an effort or an index but no catch still needs a row to hold it.
        fished, listed = {(y, f) for y, _, f in catches}, {(y, s) for y, s, _ in catches}
        years = {year for year, _ in listed}
        named = [*indices, *((self.last, stock) for stock in whole), *(key[:2] for key in prices)]
        more = [(y, first_stock, f) for y, f in efforts if (y, f) not in fished and y in years]
        more += [(y, s, first_fleet) for y, s in named if (y, s) not in listed and y in years]
        rows = []
        for key in dict.fromkeys([*catches, *quotas, *more]):
            year, stock, fleet = key
            price = prices.get(key, prices.get((year, stock, "")))
            of_fleet = (*catches.get(key, (0.0, None)), efforts.get((year, fleet)))
            rows.append(
                (float(year), stock, fleet, *of_fleet, quotas.get(key), price, indices.get(key[:2]))
            )
        names = (*LABELS, "catch", "landings", "effort", "quota", "price", "index")
        columns = {
            name: list(cells)
            for name, cells in zip(names, zip(*rows, strict=True), strict=True)
            if name == "effort" or any(cell is not None for cell in cells)
        }
        return FleetTable(columns=columns, quotas=whole, units=self.units, notes=self.notes)

    def _check_years(self, catches: dict[Key, Any]) -> None:
        by_stock = defaultdict[str, set[int]](set)
        for year, stock, _ in catches:
            by_stock[stock].add(year)
        years = set().union(*by_stock.values())
        if gaps := sorted(set(range(min(years), self.last)) - years):
            raise InputError(
                f"There is no catch for {years_listed(gaps)}. Every year needs one: check the "
                "years, add the rows, or start after the gap."
            )
        for stock, own in by_stock.items():
            if gaps := sorted(set(range(min(own), self.last + 1)) - own):
                if self.options.blank_catch != "zero":
                    raise Question(
                        f"{stock} has no row for {years_listed(gaps)}. If its catch is not known, "
                        "add your own estimate of it.",
                        "If none was caught, give --blank-catch zero.",
                        {"None was caught": {"blank_catch": "zero"}},
                    )
                self._note(f"{stock} has no row for {years_listed(gaps)}, so its catch was nil.")


def _differing(figures: list[Figure]) -> tuple[Figure, Figure] | None:
    first = figures[0]
    others = (e for e in figures if not math.isclose(e.value, first.value, rel_tol=_ROUNDING))
    return next(((first, other) for other in others), None)
