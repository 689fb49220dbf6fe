"""What the take-home file is made from, and what each part of it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from models.evaluation.briefing import Briefing
from models.evaluation.options import Option
from models.evaluation.worlds import Verdicts
from models.operating_model import OperatingModel


@dataclass(frozen=True)
class Papers:
    """What a meeting had before it. The briefing holds its question and its recommendation."""

    model: OperatingModel
    options: Sequence[Option]
    briefing: Briefing
    verdicts: Verdicts | None  # of the stress test


@dataclass(frozen=True)
class Section:
    name: str  # its anchor
    title: str
    contents: Any
    scripts: Sequence[str] = ()  # of assets/. A section that has any is hidden until they run
    for_charts: Any = None  # what its charts need, which is left out if the file is too large
