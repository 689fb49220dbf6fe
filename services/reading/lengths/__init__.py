"""Tables of measured lengths: found (layouts.py), counted (tallies.py) and classed (classes.py)."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from models.errors import InputError
from models.length_samples import LengthSamples

from ..cells import MOST_BYTES, File, Opened, Sheet
from ..layouts import tables_in
from ..table import Question, ReadOptions
from ..workbook import is_workbook, opening_of, sheets_of
from .classes import classed
from .grids import LongFile, as_one_column, sheets_to_search
from .layouts import Layout, layout_of
from .tallies import Chooser, tally_of
from .units import MILLIMETRES

HOW_TO_LAY_OUT = (
    "Give a row for each fish, headed year and length; or a row for each class, headed year, "
    "length and count; or a column for each year."
)


@dataclass(frozen=True)
class Lengths:
    samples: LengthSamples
    unit: str  # or nothing, where neither the file nor the user has said
    name: str  # a guess at the fishery's
    notes: tuple[str, ...] = ()
    choices: dict[str, list[str]] = field(
        default_factory=dict
    )  # the sites and sexes to choose from


class HoldsLengths(InputError):
    """Lengths were given where catches by year are expected."""

    def __init__(self, name: str) -> None:
        self.finding = f"{name} holds the lengths of fish, and not catches by year."
        super().__init__(
            f"{self.finding} Give it to trynet fit with --life, or on the page choose Add a "
            "fishery, and then lengths."
        )


class LengthsUnused(str):
    """The note on lengths that came with catches, and were left out."""


def file_of(name: str, content: bytes) -> File:
    """A table of lengths may be far longer than any other."""
    if len(content) > MOST_BYTES:
        long = LongFile(name, content)
        with suppress(InputError):
            if not is_workbook(long) and is_of_lengths(sheets_to_search(long)[0][0], ReadOptions()):
                return long
    return File(name, content)


def file_at(path: Path) -> File:
    if path.is_file() and MOST_BYTES < path.stat().st_size <= LongFile.MOST_BYTES:
        try:
            return file_of(path.name, path.read_bytes())
        except OSError:
            pass  # it is worded below
    return File.at(path)


def is_of_lengths(sheet: Sheet, options: ReadOptions) -> bool:
    try:
        return layout_of(as_one_column(sheet), None, options, are_expected=False) is not None
    except Question:  # about which column is which
        return True


def without_lengths(files: Sequence[File], options: ReadOptions) -> tuple[Opened, list[str]]:
    """The other sheets, and a note of each that was left out. Lengths alone are refused."""
    kept, names = Opened(), list[str]()
    for file in files:
        sheets = [] if isinstance(file, LongFile) else sheets_of(file)
        rest = [sheet for sheet in sheets if not is_of_lengths(sheet, options)]
        names += [sheet.name for sheet in sheets if sheet not in rest] if sheets else [file.name]
        if len(rest) == len(sheets) > 0 or any(tables_in(sheet, options) for sheet in rest):
            kept.append((file.name, rest))
    if names and not kept:
        raise HoldsLengths(names[0])
    return kept, [LengthsUnused(f"{name} holds lengths, which are not used.") for name in names]


def read_lengths(
    files: Sequence[File], options: ReadOptions, are_expected: bool = True
) -> tuple[Lengths | None, Opened]:
    """The lengths, and the other sheets, which may hold catches.

    Where lengths `are_expected`, classes that nothing names as lengths are taken to be.
    """
    if not any(_may_hold_lengths(file, options, are_expected) for file in files):
        return None, []
    layouts, others = _sorted(files, options, are_expected)
    if not layouts:
        return None, others
    chooser, notes = Chooser(options), list[str]()
    tallies = [tally_of(layout, options, chooser, notes) for layout in layouts]
    notes += chooser.notes()
    stated = [each.unit for each in layouts]
    unit: str = options.length_unit or next((each for each in stated if each), "")
    if not options.length_unit and unit and not all(stated):
        notes.append(f"{layouts[stated.index('')].sheet.name} is taken to be in {unit} too.")
    scales = [
        MILLIMETRES[own] / MILLIMETRES[unit] if own and len({*stated} - {""}) > 1 else 1
        for own in stated
    ]
    samples = classed(tallies, scales, options, notes)
    name = chooser.stock or Path(layouts[0].sheet.file).stem
    return Lengths(samples, unit, name, tuple(dict.fromkeys(notes)), chooser.choices), others


def _may_hold_lengths(file: File, options: ReadOptions, are_expected: bool) -> bool:
    """A long file's opening is enough to show that it does not."""
    if are_expected or isinstance(file, LongFile) or not (opening := opening_of(file)):
        return True
    return any(is_of_lengths(sheet, options) for sheet in opening)


def _sorted(
    files: Sequence[File], options: ReadOptions, are_expected: bool
) -> tuple[list[Layout], Opened]:
    layouts, others = list[Layout](), Opened()
    wanted = (options.sheet or "").casefold()
    for file in files:
        sheets, rest = sheets_to_search(file), []
        named = [each for each in sheets if each[0].title and each[0].title.casefold() == wanted]
        for sheet, whole in named or sheets:
            if layout := layout_of(sheet, whole, options, are_expected):
                layouts.append(layout)
            elif sheet.rows:
                rest.append(sheet)
        if rest:
            others.append((file.name, rest if sheets[0][1] is None else sheets_of(file)))
    return layouts, others
