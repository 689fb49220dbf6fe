"""What a meeting adds to the paper on its options: the show of hands, and the decision."""

from collections.abc import Sequence
from dataclasses import replace

from models.ballot import Answer, Tally
from models.evaluation.briefing import Briefing
from models.fishery import Units
from models.meeting import Meeting

from ..words import meeting as words


def with_meeting(
    briefing: Briefing, meeting: Meeting, answers: Sequence[Answer], units: Units
) -> Briefing:
    """There are no `answers` while its ballot is open."""
    names = words.names_in(briefing)
    briefing = replace(briefing, decision=words.decision_in_words(meeting, units, names))
    if not answers:
        return briefing
    whole = Tally.of(answers, len(names))
    tallies = [
        (words.answered(whole.answered), whole),
        *words.of_sectors(answers, len(names), meeting.ballot.sectors),
    ]
    return replace(
        briefing,
        show_of_hands=words.in_short(whole, names),
        ballot=[(title, _by_option(tally)) for title, tally in tallies],
        ballot_key=f"{words.caution()} {words.pairs_key()} {words.sectors_key()}",
    )


def _by_option(tally: Tally) -> list[tuple[str, list[str]]]:
    headings, rows = words.grid(tally)
    return [(heading, [row[at] for row in rows]) for at, heading in enumerate(headings)]
