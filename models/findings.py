"""What a model says of itself: the results of its checks, and what it rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from .basics.figures import number

if TYPE_CHECKING:
    from .fishery import Basis


@dataclass(frozen=True)
class Finding:
    """One check's result: a sentence and, unless it passed, a remedy."""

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
