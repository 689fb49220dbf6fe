"""One outside figure beside ours."""

import os
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Other tools' example files keep their own licences, so they are never part of this project.
PEER_FILES = Path(os.environ.get("TRYNET_PEER_FILES", ROOT.parent / "shared" / "peer-files"))


@dataclass(frozen=True)
class Figure:
    """`recomputed`, where there is one, is the value to meet; otherwise `published` is.

    With no tolerance, it must lie inside any `interval`, and is otherwise only shown.
    """

    label: str
    ours: float
    published: float | None = None
    recomputed: float | None = None
    share: float | None = None
    within: float | None = None
    interval: tuple[float, float] | None = None  # the published one, 95%

    @property
    def checked(self) -> bool:
        return self.share is not None or self.within is not None

    def _near(self, target: float) -> bool:
        return abs(self.ours - target) <= (self.within or abs(target) * (self.share or 0))

    @property
    def meets_published(self) -> bool | None:
        return self._near(self.published) if self.checked and self.published is not None else None

    @property
    def meets_recomputed(self) -> bool | None:
        return self._near(self.recomputed) if self.checked and self.recomputed is not None else None

    @property
    def inside(self) -> bool:
        return bool(self.interval and self.interval[0] <= self.ours <= self.interval[1])

    @property
    def met(self) -> bool:
        """What the tests assert."""
        if self.interval and not self.checked:
            return self.inside
        return bool(self.meets_published if self.recomputed is None else self.meets_recomputed)
