"""What a model says of itself: the results of its checks, and what it rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal

from .basics.figures import number
from .basics.language import noted, translated

if TYPE_CHECKING:
    from .fishery import Basis


@dataclass(frozen=True)
class Finding:
    """One check's result: a sentence and, unless it passed, a remedy.

    A warning's or a failure's sentence is `noted`, since a hall and the paper quote it.
    """

    check: str
    verdict: Literal["pass", "warning", "failure"]
    sentence: str
    remedy: str = ""


@dataclass(frozen=True)
class Input:
    """One line of "What this rests on"."""

    label: str
    value: str
    basis: "Basis"
    lever: str | None = None

    @classmethod
    def estimated(
        cls, label: str, best: float, ends: Iterable[float], unit: str, basis: "Basis" = "fitted"
    ) -> "Input":
        span = " to ".join(dict.fromkeys(number(end, 2) for end in ends))
        interval = f" (95%: {span})" if " " in span else ""
        return cls(label, f"{number(best, 2)}{unit}{interval}", basis)


def about(name: str, sentence: str) -> str:
    """A finding's sentence, led by the stock or the state of nature that it is about, if any."""
    if not name:
        return sentence
    name_and_sentence = {
        "name": partial(translated, name),
        "sentence": partial(translated, sentence),
    }
    return noted("{name}: {sentence}", **name_and_sentence)
