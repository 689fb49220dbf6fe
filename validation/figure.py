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

    With no tolerance, the figure is shown for comparison and not asserted.
    """

    label: str
    ours: float
    published: float | None = None
    recomputed: float | None = None
    share: float | None = None
    within: float | None = None
    published_range: str = ""

    @property
    def checked(self) -> bool:
        return self.share is not None or self.within is not None

    @property
    def met(self) -> bool:
        target = self.published if self.recomputed is None else self.recomputed
        assert target is not None
        return abs(self.ours - target) <= (self.within or abs(target) * (self.share or 0))
