"""Brings each catalogue in services/languages/ up to date with the messages in the code.

uv run python -m scripts.languages          updates them, and counts what each lacks
uv run python -m scripts.languages de       begins one for German too
"""

import ast
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel import Locale
from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from services import languages

Found = tuple[str | tuple[str, ...], list[str], str | None]  # with its comments and context
ROOT = languages.FOLDER.parents[1]
# Where each call has its context, if any, and its message or the two forms of it.
_CALLS = {
    **dict.fromkeys(("say", "noted"), (None, [0])),
    "say_as": (0, [1]),
    **dict.fromkeys(("say_count", "noted_count"), (None, [1, 2])),
}
_SCRIPTS_CALLS: dict[str, Any] = {"say": (1,), "sayAs": ((1, "c"), 2), "sayCount": (2, 3)}
_CODE = ("models/**/*.py", "components/**/*.py", "services/**/*.py", "pages/**/*.py", "assets/*.js")
# The words of a case study that a fisher sees. A star is each item of a list or a table.
_FISHERY_WORDS = (
    *("name", "place", "caution", "effort_also.unit", "units.*", "costs.hulls.*.name"),
    *("presets.*.label", "outlooks.*.label", "sectors.*.name", "stocks.*.name"),
    *("presets.*.about", "outlooks.*.about", "regions.*.name", "regions.*.group"),
    "model.species.*.name",
)


def messages() -> Catalog:
    """Files are named without lines, so that a catalogue changes only when its messages do."""
    found = Catalog()
    for file in sorted(file for pattern in _CODE for file in ROOT.glob(pattern)):
        reader = _in_python if file.suffix == ".py" else _in_a_script
        for message, comments, context in reader(file):
            where = [(file.relative_to(ROOT).as_posix(), 0)]
            found.add(message, locations=where, auto_comments=comments, context=context)
    for file in sorted(ROOT.glob("data/*/fishery.toml")):
        settings = tomllib.loads(file.read_text(encoding="utf-8"))
        for words in (each for path in _FISHERY_WORDS for each in _at(settings, path.split("."))):
            found.add(words, locations=[(file.relative_to(ROOT).as_posix(), 0)])
    for message in found:
        message.flags.clear()  # Babel takes "% of" for a printf code
    return found


def _in_a_script(file: Path) -> Iterator[Found]:
    options = {"parse_template_string": True}
    for _, message, comments, context in extract_from_file(
        "javascript", file, _SCRIPTS_CALLS, ["Translators:"], options, strip_comment_tags=True
    ):
        yield message, comments, context


def _in_python(file: Path) -> Iterator[Found]:
    """Babel's own reader misses a message that is in an f-string, or is a value of another.

    A comment for translators belongs to the next message.
    """
    text = file.read_text(encoding="utf-8")
    if not any(f"{call}(" in text for call in _CALLS):
        return
    lines, nodes, last = text.splitlines(), ast.walk(ast.parse(text)), 0
    calls = [e for e in nodes if isinstance(e, ast.Call) and getattr(e.func, "id", "") in _CALLS]
    for call in sorted(calls, key=lambda each: (each.lineno, each.col_offset)):
        context_at, places = _CALLS[call.func.id]
        if not all(isinstance(call.args[at], ast.Constant) for at in places):
            raise ValueError(f"{file}:{call.lineno}: write the message out in the call.")
        forms = tuple(call.args[at].value for at in places)
        above = "\n".join(line.strip() for line in lines[last : call.lineno])
        notes = re.findall(r"^# Translators: (.*(?:\n#.*)*)", above, re.MULTILINE)
        comments, last = [note.replace("\n#", "") for note in notes[-1:]], call.lineno
        context = None if context_at is None else call.args[context_at].value
        yield forms if len(forms) > 1 else forms[0], comments, context


def _at(stated: Any, path: list[str]) -> Iterator[str]:
    if not path:
        if isinstance(stated, str) and stated:
            yield stated
    elif path[0] == "*":
        for each in stated.values() if isinstance(stated, dict) else stated:
            yield from _at(each, path[1:])
    elif path[0] in stated:
        yield from _at(stated[path[0]], path[1:])


def lacking(catalogue: Catalog, wanted: Catalog) -> list[Message]:
    def is_there(message: Message) -> bool:
        own = catalogue.get(message.id, message.context)
        if not own or own.id != message.id or own.fuzzy:
            return False
        return all([own.string] if isinstance(own.string, str) else own.string or [""])

    return [message for message in wanted if message.id and not is_there(message)]


def mismatched(catalogue: Catalog) -> list[Message]:
    written = (each for each in catalogue if each.id and any(each.string or ()))
    return [each for each in written if not languages.has_its_values(each)]


def begun(code: str) -> Catalog:
    name = Locale.parse(code).get_display_name() or code
    about = {"last_translator": languages.BY_MACHINE, "language_team": code}
    return Catalog(code, header_comment=f"# {name[0].upper()}{name[1:]}", project="Trynet", **about)


def write(catalogue: Catalog, wanted: Catalog) -> None:
    """A message whose English has changed is left blank, since an old translation would mislead."""
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    catalogue.fuzzy = False
    for message in catalogue:
        message.flags &= {"fuzzy"}
    with (languages.FOLDER / f"{catalogue.locale}.po").open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)


def main(new: list[str]) -> None:
    wanted, known = messages(), languages.codes()
    catalogues = [languages.catalogue(code) for code in known[1:]]
    for catalogue in catalogues + [begun(code) for code in new if code not in known]:
        write(catalogue, wanted)
        print(
            f"{catalogue.locale}: {len(lacking(catalogue, wanted))} of {len(wanted)} to translate"
        )
        for message in mismatched(catalogue):
            print(f"  Its values differ from those of the English: {message.string}")


if __name__ == "__main__":
    main(sys.argv[1:])
