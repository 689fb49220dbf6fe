"""Finished assessments from other tools, read with no R."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache

from models.assessments.ages.settings import MOST_STATES
from models.errors import InputError

from ..cells import File
from ..table import Question
from . import at_age, flr, ices, jabba, other_tools, packed, r_data, synthesis
from .age_columns import is_at_age
from .imported import AgeOptions, Imported
from .synthesis import posterior

__all__ = ["AgeOptions", "Imported", "assessment_in", "assessments_in", "is_assessment"]
_OF_WHAT_IS_READ = (b"harvest.spwn", b"refpts")  # names in an FLStock, and in a JABBA fit


@contextmanager
def _naming(file: File) -> Iterator[None]:
    try:
        yield
    except Question:
        raise
    except InputError as error:
        is_named = str(error).removeprefix("In ").startswith(file.name)
        raise InputError(str(error) if is_named else f"{file.name}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, StopIteration):
        raise InputError(
            f"{file.name} is cut short, or is not laid out as its tool writes it. Save it again, "
            "or give its catches and biomass as a table."
        ) from None


@lru_cache(maxsize=MOST_STATES)  # a form reads its files again at every change
def assessment_in(file: File, stock: str | None = None) -> Imported | None:
    """None for any other kind of file. It goes by what the file holds, not by its name.

    `stock` chooses among several in one file.
    """
    with _naming(file):
        content = packed.unpacked(file.content)
        if r_data.is_r(content):
            return _from_r(file.name, content, stock)
        if synthesis.is_report(content):
            return synthesis.read(file.name, content)
        if posterior.is_posterior(content):
            raise InputError(
                "it holds only a run's posteriors. Give it with that run's Report.sso."
            )
        other_tools.refuse_in_text(content)
        if packed.is_packed(file.content):
            raise InputError("it is neither a report nor R's usual binary file. Unpack it.")
        if ices.is_ices(content):
            return ices.read(file)
        return at_age.read(file) if is_at_age(file) else None


def is_posterior(file: File) -> bool:
    with _naming(file):
        return posterior.is_posterior(packed.head(file.content))


def is_assessment(file: File) -> bool:
    """Or a part of one. One that cannot be read raises InputError."""
    try:
        return is_posterior(file) or assessment_in(file, None) is not None
    except Question:
        return True


def assessments_in(files: Sequence[File], stock: str | None = None) -> dict[File, Imported] | None:
    """None unless every file is one, or is the posteriors of one.

    Those go with the report before them, or else with the first.
    """
    found, draws = dict[File, Imported](), list[tuple[File, bytes, int]]()
    for file in files:
        with _naming(file):
            content = packed.unpacked(file.content) if is_posterior(file) else b""
        if content:
            draws.append((file, content, max(len(found) - 1, 0)))
        elif file in found:
            raise InputError(f"{file.name} is given twice. Give each state of nature once.")
        elif imported := assessment_in(file, stock):
            found[file] = imported
            with _naming(file):
                beside = packed.posteriors_in(file.content)
            if posterior.is_posterior(beside) and len(beside.strip().splitlines()) > 1:
                draws.append((file, beside, len(found) - 1))
        else:
            return None
    if len(found) > MOST_STATES:
        raise InputError(f"There are {len(found)} assessments. Give at most {MOST_STATES}.")
    for file, content, place in draws:
        with _naming(file):
            report, imported = [*found.items()][place] if found else (file, None)
            if not (imported and imported.by_age and imported.tool == "Stock Synthesis"):
                raise InputError(
                    "it holds only a run's posteriors. Give it with that run's Report.sso."
                )
            if imported.posterior is not None:
                raise InputError(
                    f"{report.name} has its posteriors already. Give each just after its report."
                )
            found[report] = replace(
                imported, posterior=posterior.draws_in(content, imported.years[-1])
            )
    return found


def _from_r(name: str, content: bytes, stock: str | None) -> Imported:
    if not any(sign in content for sign in _OF_WHAT_IS_READ):  # a fit may be slow to parse
        other_tools.refuse_in_r(content)
    try:
        objects = r_data.objects_in(content)
    except (ValueError, LookupError, TypeError, AttributeError):
        other_tools.refuse_in_r(content)
        raise
    lists = {name: value.members for name, value in objects.items() if not jabba.recognises(value)}
    held = {
        f"{name}${key}".removeprefix("it$"): e for name in lists for key, e in lists[name].items()
    }
    found = {n: e for n, e in (objects | held).items() if jabba.recognises(e) or flr.recognises(e)}
    if not found:
        other_tools.refuse_in_r(content)
        raise InputError(
            "it holds no assessment. Save one JABBA fit or one FLStock by itself, as with "
            'save(fit, file = "fit.RData").'
        )
    chosen = [n for n in found if len(found) == 1 or (stock or "").casefold() in _spellings(n)]
    if len(chosen) != 1:
        flag = f'Choose one, as with --stock "{next(iter(found))}", from: {", ".join(found)[:300]}.'
        answers = {each: {"stock": each} for each in found}
        raise Question(f"{name} holds {len(found)} assessments.", flag, answers)
    value, key = found[chosen[0]], chosen[0].rpartition("$")[2]
    if jabba.recognises(value):
        return jabba.read(value)
    # Points that lie loose beside several stocks could be any one's.
    its_own = [each for label, each in held.items() if label.rpartition("$")[2] == key]
    beside = [*(objects | held).values()] if len(found) == 1 else its_own
    imported = flr.read(value, beside)
    if len(found) > 1 and not imported.references and flr.references_in(objects.values()):
        said = "Its reference points could be any of its stocks', and are not used. Give them."
        return imported.with_notes(said)
    return imported


def _spellings(name: str) -> tuple[str, str]:
    """`stocks$cod`, and `cod`."""
    return name.casefold(), name.rpartition("$")[2].casefold()
