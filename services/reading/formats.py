"""The input files of ASPIC and Stock Synthesis, whose formats say what each figure is."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, takewhile

from models.errors import InputError

from .blocks import Block
from .cells import Row, Sheet
from .numbers import parse_year
from .table import Role

_ASPIC_COLUMNS: dict[str, tuple[str, ...]] = {"CC": ("cpue", "catch"), "CE": ("effort", "catch")}
_OF_ABUNDANCE = ("0", "1", "30")  # Stock Synthesis's units: numbers, biomass and spawners
Lines = Iterator[list[str]]


def _uncommented(sheet: Sheet) -> list[str]:
    return [text for line in sheet.text.split("\n") if (text := line.split("#")[0].strip())]


def _block(sheet: Sheet, series: dict[str, dict[int, str]], notes: list[str]) -> Block:
    years = sorted({year for each in series.values() for year in each})
    rows = [Row(0, (str(y), *(each.get(y, "") for each in series.values()))) for y in years]
    return Block(Sheet(sheet.file, (), ","), list(series), rows, notes)


def _year_in(cells: list[str]) -> int | None:
    return parse_year(cells[0]) if cells[1:] and re.match(r"[-+.\d]", cells[1]) else None


def aspic(sheet: Sheet) -> Block | None:
    """Each series is a title, a two-letter code and its years. A negative value is missing."""
    lines = [line.strip("\"'") for line in _uncommented(sheet)]
    if not (lines and re.match(r"(FIT|BOT|IRF|ASPIC-V\d)\b", lines[0])):
        return None
    starts = [at for at, line in enumerate(lines) if re.fullmatch(r"C[CE]|[IB][012]", line.upper())]
    # A title may look like a code, but no year follows it.
    starts = [at for at in starts if parse_year("".join(lines[at + 1 : at + 2])[:4])]
    series, ends = defaultdict[str, dict[int, str]](dict), [*starts[1:], len(lines)]
    for number, start in enumerate(starts, start=1):
        body = [line.replace(",", " ").split() for line in lines[start + 1 : ends[number - 1]]]
        while body and not _year_in(body[-1]):  # the next one's title
            body.pop()
        for label, *values in filter(None, body):
            if not (year := _year_in([label, *values])):
                said = " ".join([label, *values])[:40]
                raise InputError(f"{sheet.name} has '{said}' within a series. Correct that line.")
            kinds = _ASPIC_COLUMNS.get(lines[start].upper(), ("survey",))
            for kind, value in zip(kinds, values, strict=False):
                own = series[f"{kind} {number}" if len(starts) > 1 else kind]
                if year in own:
                    raise InputError(f"{sheet.name} lists {year} twice in a series. Keep one.")
                own[year] = "" if value.startswith("-") else value.upper().replace("D", "E")
    note = f"{sheet.name} is read as an ASPIC file: its data are used, and its settings are not."
    return _block(sheet, series, [note]) if series else None


def check_whole_years(months: float) -> None:
    """Some Stock Synthesis runs, as for tunas, call each quarter a year."""
    if months < 11.9:
        raise InputError(
            f"each of its years is {months:.3g} months long, as when quarters are numbered as "
            "years. Give a run by calendar year, or its figures by year as a table."
        )


def is_input_file(sheet: Sheet) -> bool:
    """Of either tool, even if it cannot be read."""
    try:
        return bool(aspic(sheet) or synthesis(sheet))
    except InputError:
        return True


def synthesis(sheet: Sheet) -> Block | None:
    """The catches and the indices of a data file, from version 3.24 or 3.30."""
    lines = [line.split() for line in _uncommented(sheet)]
    if len(lines) < 12 or not all(len(line) == 1 and line[0].isdecimal() for line in lines[:3]):
        return None
    if parse_year(lines[2][0]) or int(lines[0][0]) >= int(lines[1][0]):
        return None
    try:
        check_whole_years(sum(map(float, lines[3])))
        is_old = any("%" in line[0] or line[0][0].isalpha() for line in lines[:10])
        return _synthesis_block(sheet, *(_version_324 if is_old else _version_330)(iter(lines[4:])))
    except InputError as error:
        raise InputError(f"{sheet.name} is a Stock Synthesis file, and {error}") from None
    except (ValueError, LookupError, StopIteration):
        raise InputError(
            f"{sheet.name} looks like a Stock Synthesis data file, but its catches and indices are "
            "not laid out as that writes them. Give its data_echo.ss_new, or a table by year."
        ) from None


Fleets = list[tuple[str, bool, str]]  # each one's name, whether it is a survey, and unit of catch
Parts = tuple[Fleets, list[list[str]], list[list[str]], list[list[str]], bool]


def _version_330(lines: Lines) -> Parts:
    """The fleets, catches (year, season, fleet, catch), each fleet's units, the indices, and
    whether there are discards.
    """

    def until_the_end() -> list[list[str]]:
        return list(takewhile(lambda line: line[0] != "-9999", lines))

    described = list(islice(lines, int(list(islice(lines, 6))[5][0])))
    list(islice(lines, sum(line[0] == "2" for line in described)))  # the bycatch fleets' settings
    fleets = [(line[-1], line[0] == "3", line[3]) for line in described]
    # Stock Synthesis itself ignores any catch that is listed for a bycatch fleet.
    catches = [row for row in until_the_end() if described[int(row[2]) - 1][0] == "1"]
    units, observations = list(islice(lines, len(fleets))), until_the_end()
    return fleets, catches, units, observations, _has_discards(lines)


def _has_discards(lines: Lines) -> bool:
    """The number of fleets with discards follows the indices."""
    return next(lines, ["0"])[0] != "0"


def _version_324(lines: Lines) -> Parts:
    _, fishing, _, _, titles, _, _, units, _, _, _, _, count = islice(lines, 13)
    own, titled = int(fishing[0]), " ".join(titles).split("%")
    fleets = [(name, at >= own, units[min(at, own - 1)]) for at, name in enumerate(titled)]
    rows = list(islice(lines, int(count[0])))
    catches = [[row[own], "", str(at + 1), row[at]] for row in rows for at in range(own)]
    observed = int(next(lines)[0])
    of_indices, observations = list(islice(lines, len(fleets))), list(islice(lines, observed))
    return fleets, catches, of_indices, observations, _has_discards(lines)


def _synthesis_block(
    sheet: Sheet,
    fleets: Fleets,
    catches: list[list[str]],
    units: list[list[str]],
    observations: list[list[str]],
    has_discards: bool,
) -> Block:
    notes = [f"{sheet.name} is read as a Stock Synthesis file: its catches and indices are used."]
    total, counted = defaultdict[int, float](float), set()
    for year, _, fleet, catch, *_ in catches:
        if int(year) > 0:
            total[int(year)] += float(catch)
            counted |= {fleets[int(fleet) - 1][2]} if float(catch) else set()
    if len(counted) > 1:
        raise InputError(
            "some fleets' catches are weights and some are numbers. Give the run's Report.sso, "
            "which has them all as weights."
        )
    if has_discards:
        notes.append(
            "Its discards are left out, so the catch is the landings alone: the file does not say "
            "how many of them die. The run's Report.sso has the whole dead catch."
        )
    if any(row[0] == "-999" for row in catches):
        notes.append("Its equilibrium catch (year -999) is left out.")
    series = {"catch": {year: f"{x:.10e}" for year, x in total.items()}}
    roles = list[Role](["catch"])
    for number, (name, is_survey, _) in enumerate(fleets, start=1):
        own = [row for row in observations if row[2] == str(number) and int(row[0]) > 0]
        repeats = len({row[0] for row in own}) < len(own)
        if own and (units[number - 1][1] not in _OF_ABUNDANCE or repeats):
            notes.append(f"The index of {name} is not used: it is not one abundance for each year.")
        elif own:
            title = f"{'survey' if is_survey else 'cpue'} {name}"
            is_normal = units[number - 1][2] == "-1"
            series[title] = {int(row[0]): f"{float(row[3]):.10e}" for row in own}
            series[f"log se {title}"] = {
                int(row[0]): f"{float(row[4]) / (float(row[3]) or math.inf) ** is_normal:.10e}"
                for row in own
            }
            roles += ["survey" if is_survey else "index", "error"]
    block = _block(sheet, series, notes)
    block.roles, block.catch_unit = roles, "thousand fish" if counted == {"2"} else "t"
    return block
