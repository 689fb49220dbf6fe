"""A show of hands on some options: the answers, their count, and an answer as a short code."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from string import ascii_uppercase

from pydantic import Field, NonNegativeInt, PositiveInt

from .basics.language import noted, say
from .basics.section import Section
from .errors import InputError
from .fishery import Fishery

FEWEST_SHOWN = 5  # of one sector; with fewer, a neighbour's answer could be guessed
MOST_ANSWERS = 2000
CODE_SIGNS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that is mistaken for another
_USUAL_SECTORS = (
    noted("Commercial fishing"),
    noted("Recreational fishing"),
    noted("Buying or processing"),
    noted("Management or science"),
)


class Answer(Section):
    """Options that the `ranking` leaves out come after those in it, and are level."""

    ranking: str = Field(pattern="^[A-M]{1,13}$")  # their letters, the best first
    sector: NonNegativeInt = 0  # counted from 1, or 0 for none
    count: PositiveInt = 1  # of those who gave it


def sectors_of(fishery: Fishery) -> tuple[str, ...]:
    """Those that a voter may name."""
    own = tuple(sector.name for sector in fishery.sectors)
    return own if len(own) > 1 else _USUAL_SECTORS


def answer_of(ranking: object, sector: object, options: int, sectors: int) -> Answer:
    letters = ascii_uppercase[:options]
    is_whole = isinstance(ranking, str) and 0 < len(ranking) == len(set(ranking) & set(letters))
    if not (is_whole and type(sector) is int and 0 <= sector <= sectors):
        raise InputError(say("That is not a ranking of these options. Rank them again."))
    return Answer(ranking=str(ranking), sector=sector)


def pooled(answers: Sequence[Answer], others: Sequence[Answer] = ()) -> tuple[Answer, ...]:
    """Equal answers as one, in no order of arrival.

    A sector that too few have named, among these and the `others`, is struck out.
    """
    named, counts = _by_sector([*answers, *others]), Counter[tuple[str, int]]()
    for each in answers:
        sector = each.sector if named[each.sector] >= FEWEST_SHOWN else 0
        counts[each.ranking, sector] += each.count
    return tuple(Answer(ranking=r, sector=s, count=n) for (r, s), n in sorted(counts.items()))


def _by_sector(answers: Iterable[Answer]) -> Counter[int]:
    counts = Counter[int]()
    for each in answers:
        counts[each.sector] += each.count
    return counts


@dataclass(frozen=True)
class Tally:
    answered: int
    first: tuple[int, ...]  # by option
    prefer: tuple[tuple[int, ...], ...]  # [a][b] is how many put a before b

    @classmethod
    def of(cls, answers: Iterable[Answer], options: int) -> "Tally":
        first, prefer = [0] * options, [[0] * options for _ in range(options)]
        for answer in answers:
            places, later = [*map(ascii_uppercase.index, answer.ranking)], set(range(options))
            first[places[0]] += answer.count
            for place in places:
                later.remove(place)
                for other in later:
                    prefer[place][other] += answer.count
        return cls(sum(first), tuple(first), tuple(map(tuple, prefer)))

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """Each pair of options once, with the one that more prefer first."""
        every = combinations(range(len(self.first)), 2)
        return [(b, a) if self.prefer[b][a] > self.prefer[a][b] else (a, b) for a, b in every]

    @property
    def favourite(self) -> int | None:
        """The option that wins against each other one (Condorcet 1785). There may be none."""
        places = range(len(self.first))
        for own in places:
            if all(self.prefer[own][b] > self.prefer[b][own] for b in places if b != own):
                return own
        return None


def sector_tallies(answers: Sequence[Answer], options: int) -> dict[int, Tally]:
    """Of each sector that enough named."""
    return {
        sector: Tally.of((each for each in answers if each.sector == sector), options)
        for sector, count in sorted(_by_sector(answers).items())
        if sector and count >= FEWEST_SHOWN
    }


def check_signs(agenda: str, stated: str) -> str:
    """Two signs that change with any one slip, and with the `agenda`. assets/ranking.js has it too.

    They are the text's bytes as a number in base 257, modulo the prime 953.
    """
    total = 0
    for byte in f"{agenda}{stated}".encode():
        total = (total * 257 + byte) % 953
    return "".join(CODE_SIGNS[place] for place in divmod(total, len(CODE_SIGNS)))


def from_code(code: str, agenda: str, options: int, sectors: int) -> tuple[str, Answer]:
    """The phone and the answer of CAB-2-K7M2QX: the ranking, sector, phone and check signs."""
    parts = re.fullmatch(r"([A-M]+)\W*([0-9]{1,2})\W*(\w{4})(\w{2})", code.strip().upper())
    if not parts or check_signs(agenda, "-".join(parts.groups()[:3])) != parts[4]:
        raise InputError(
            say("“{code}” is mistyped, or is for other options. Check it.", code=code.strip()[:30])
        )
    return parts[3], answer_of(parts[1], int(parts[2]), options, sectors)
