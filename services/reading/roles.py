"""Each column's role: the user's word, then its own name, and only then its file's."""

import re
from pathlib import PurePath

from .blocks import Block, WhichStock
from .columns import (
    WORDS,
    bounded,
    is_unknown,
    names,
    names_bound,
    owner_of,
    role_of,
    says,
    weight_in,
    words_of,
)
from .table import ROLES, Question, ReadOptions, Role

_GUESSED = {"catch": "catches", "effort": "efforts", "error": "standard errors", "tac": "TACs"}
_COMPASS = {"ne", "nw", "sw"}


def give_roles(blocks: list[Block], options: ReadOptions) -> None:
    stated = [bool(block.roles) for block in blocks]
    twins = [
        [b for b in blocks if b is not block and {*b.names} >= {*block.names}] for block in blocks
    ]
    for block, alike, is_stated in zip(blocks, twins, stated, strict=True):
        if not is_stated:
            block.roles = [_by_name(name, block.names) for name in block.names]
            _by_file(block, len(blocks) > 1, alike, options)
    for block in blocks:
        for at, name in enumerate(block.names):
            if told := options.told(name):
                block.roles[at] = told if told in ROLES else "ignore"
    _tell_namesakes_apart(blocks)


def _by_name(name: str, others: list[str]) -> Role:
    words, beside = set(words_of(name)), [set(words_of(other)) for other in others]
    if "se" in words and any(
        words ^ other <= _COMPASS | {"se"} and other & _COMPASS for other in beside
    ):
        return role_of(" ".join(word for word in words_of(name) if word != "se"))
    whose = (bounded(other) for other in others if not names_bound(other))
    return "ignore" if names_bound(name) and bounded(name) in whose else role_of(name)


def _hint(block: Block, may_be_errors: bool) -> Role:
    called = block.caption or block.sheet.title or PurePath(block.sheet.file).stem
    if says(called, "error") and may_be_errors:
        return "error"
    return role_of(" ".join(word for word in words_of(called) if word not in WORDS["error"]))


def _by_file(block: Block, among_others: bool, twins: list[Block], options: ReadOptions) -> None:
    """Only for a table in which no name shows anything, or one that repeats another's names."""
    sheet = block.sheet
    hint = "error" if options.errors in (sheet.file, sheet.title) else _hint(block, bool(twins))
    labels = ("stock", "fleet", "unit")
    open_ = [
        at
        for at, name in enumerate(block.names)
        if (is_unknown(name) or (hint == "error" and block.roles[at] != "ignore"))
        and not (
            options.told(name)
            or (any(names(kind, name) for kind in labels) and len(words_of(name)) < 2)
        )
        and not _is_beside(hint, name, block.names)
        and block.has_figures(at)
        and not re.fullmatch(r"(?i)column 1|no\.?|n|id|#|x|row|unnamed: 0", name)
    ]
    if not open_ or (hint != "error" and set(block.roles) - {"ignore", "error", "tac"}):
        return
    titles = [block.names[at] for at in open_]
    of_units = [at for at, name in enumerate(block.names) if says(name, "unit")]
    units = [cell for at in of_units for cell in block.cells(at)[:1]]
    is_melted, is_stock = titles[-1:] == ["value"], titles == [block.stock]
    if is_melted:
        open_, titles = open_[-1:], titles[-1:]
    if hint == "ignore" and (any(map(weight_in, units)) or (is_stock and not among_others)):
        hint = "catch"
    if not (among_others or (len(open_) == 1 and (hint == "catch" or is_melted))):
        return
    beside_effort = any(_hint(twin, False) == "effort" for twin in twins)
    if hint == "ignore":
        if not among_others:
            return
        hint = _unless_in_doubt(block, titles, twins, options)
    elif hint == "catch" and len(titles) > 1 and beside_effort and not options.roles:
        raise _stocks_or_fleets(block, titles, options)
    elif hint == "catch" and len(titles) > 1:
        if "catch" in map(options.told, block.names):
            return
        if not (twins or _are_parts(titles)):
            raise _which_catch(block, titles)
    for at in open_:
        block.roles[at] = hint
        if hint == "error" and role_of(block.names[at]) != "error":
            block.names[at] = f"se {block.names[at]}"
        elif is_melted or is_stock:
            block.names[at] = hint
    kind = _GUESSED.get(hint, "indices")
    block.notes.append(f"The figures in {sheet.name} are read as {kind}: {', '.join(titles)}.")


def _is_beside(hint: Role, name: str, others: list[str]) -> bool:
    """Whether a column only stands beside what its sheet is named for, as TSB does by landings."""
    if hint in ("catch", "effort"):
        return says(name, "assessed")
    return hint in ("index", "survey") and _by_name(f"{hint} {name}", others) == "ignore"


def _are_parts(titles: list[str]) -> bool:
    """Gears, sectors or places, or else anything beside its total."""
    kinds = ("gear", "sector", "compass", "fleet", "part")
    return all(says(t, *kinds) for t in titles) or any(says(t, "total") for t in titles)


def _which_catch(block: Block, titles: list[str]) -> Question:
    answers = {f"Use '{title}'": {"roles": {title: "catch"}} for title in titles}
    return Question(
        f"By its name, {block.sheet.name} holds catches. Which is this stock's: "
        f"{', '.join(titles)}?",
        f'Choose, as with --column "{titles[0]}=catch", once for each to add up.',
        answers | {"Add them together": {"roles": dict.fromkeys(titles, "catch")}},
    )


def _stocks_or_fleets(block: Block, titles: list[str], options: ReadOptions) -> Question:
    doubt = WhichStock(f"The columns of {block.sheet.name} may be", titles, options.stock)
    as_fleets = {f"catch {title}": "catch" for title in titles}
    doubt.answers["They are fleets of one stock"] = {"roles": as_fleets}
    remedy = f'If they are fleets, give --column "catch {titles[0]}=catch" for each.'
    doubt.args = (f"{doubt} {remedy}",)
    return doubt


def _unless_in_doubt(
    block: Block, titles: list[str], twins: list[Block], options: ReadOptions
) -> Role:
    """A lone unknown column, in a table of its own, is taken for an index."""
    unnamed = [
        each for each in twins if each.names == block.names and _hint(each, True) == "ignore"
    ]
    if unnamed and not options.errors:
        called = sorted(each.sheet.title or each.sheet.file for each in (block, *unnamed))
        raise Question(
            f"{' and '.join(called)} have the same columns. Which holds the standard errors?",
            f'Name it, as with --errors "{called[-1]}".',
            {name: {"errors": name} for name in called},
        )
    if len(titles) > 1 and not twins and not options.index:
        raise Question(
            f"Nothing shows what these columns of {block.sheet.name} hold: {', '.join(titles)}.",
            f'Give each its role, as with --column "{titles[0]}=index" '
            f'or --column "{titles[0]}=ignore".',
            {
                f"They are {words}": {"roles": dict.fromkeys(titles, role)}
                for role, words in (
                    ("index", "catch rates"),
                    ("survey", "surveys"),
                    ("ignore", "not needed"),
                )
            },
        )
    return "index"


def _tell_namesakes_apart(blocks: list[Block]) -> None:
    """A fleet's name may head its catch in one file, and its effort in another."""
    roles: dict[str, set[Role]] = {}
    for block in blocks:
        for name, role in zip(block.names, block.roles, strict=True):
            roles.setdefault(name, set()).update({role} - {"ignore"})
    for block in blocks:
        for at, (name, role) in enumerate(zip(block.names, block.roles, strict=True)):
            if len(roles[name]) > 1 and role in ("catch", "effort") and owner_of(name):
                block.names[at] = f"{role} {name}"
