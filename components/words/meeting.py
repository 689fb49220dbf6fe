"""A meeting's decision and its ballot in words, for the hall, the page and the paper."""

import datetime
from collections.abc import Iterator, Sequence

from models.ballot import FEWEST_SHOWN, Answer, Tally, sector_tallies
from models.basics.figures import exact, in_unit
from models.basics.language import say, say_count, translated
from models.evaluation.briefing import Briefing
from models.fishery import Units
from models.meeting import Meeting

from .comparison_words import letter


def names_in(briefing: Briefing) -> list[str]:
    """Without their letters."""
    return [title.partition(":")[2].strip() for title in briefing.names]


def day(date: datetime.date) -> str:
    return f"{date.day} {date:%B %Y}"


def decision_in_words(meeting: Meeting, units: Units, names: Sequence[str] = ()) -> str:
    """It is blank if nothing has been decided. `names` are the options' in another language."""
    decided, seen, said = meeting.decision, meeting.seen, []
    if (place := decided.option) is not None:
        name = names[place] if names else seen.options[place].name
        said.append(say("The meeting chose {option}.", option=f"{letter(place)} ({name})"))
    if decided.limit is not None:
        limit = in_unit(exact(decided.limit), getattr(units, seen.kind))
        said.append(
            say("The limit agreed for {year} is {limit}.", year=seen.advice_year, limit=limit)
        )
    return " ".join(filter(None, [*said, decided.words]))


def answered(count: int) -> str:
    return say_count(count, "{count} has answered", "{count} have answered")


def caution() -> str:
    return say("This is a show of hands, and not an election.")


def pairs_key() -> str:
    return say("A pair's figures are how many put each first. Any who ranked neither are left out.")


def verdict(tally: Tally, names: Sequence[str]) -> str:
    if (best := tally.favourite) is None:
        return say("No option wins against every other, head to head.")
    return say(
        "{option} wins against every other, head to head.", option=f"{letter(best)} ({names[best]})"
    )


def in_short(tally: Tally, names: Sequence[str]) -> str:
    firsts = ", ".join(f"{letter(at)} {exact(count)}" for at, count in enumerate(tally.first))
    # Translators: the counts are as in "A 3, B 12, C 5".
    counted = say(
        "{answered}. First choices: {counts}.", answered=answered(tally.answered), counts=firsts
    )
    return f"{counted} {verdict(tally, names)} {caution()}"


def grid(tally: Tally) -> tuple[list[str], list[list[str]]]:
    """Headings, and a row for each option: its first choices, and its score against each other."""
    places, prefer = range(len(tally.first)), tally.prefer
    headings = [say("First choice"), *(say("Against {letter}", letter=letter(b)) for b in places)]
    rows = [
        [
            exact(tally.first[a]),
            *("" if a == b else f"{exact(prefer[a][b])}–{exact(prefer[b][a])}" for b in places),
        ]
        for a in places
    ]
    return headings, rows


def of_sectors(
    answers: Sequence[Answer], options: int, sectors: Sequence[str]
) -> Iterator[tuple[str, Tally]]:
    """A title and the count, for each sector that enough named."""
    for sector, tally in sector_tallies(answers, options).items():
        title = say(
            "{sector}: {answered}",
            sector=translated(sectors[sector - 1]),
            answered=answered(tally.answered),
        )
        yield title, tally


def sectors_key() -> str:
    return say("A sector is shown apart only if at least {count} named it.", count=FEWEST_SHOWN)
