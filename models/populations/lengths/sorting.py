"""What the gear catches and what may be kept, at each of the stock's lengths."""

from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Floats
from ...retention import Retention
from .biology import Biology
from .parameters import Parameters


@dataclass(frozen=True, eq=False)
class Sorting:
    """The stock has no sectors, so there is one set of rules."""

    retention: Retention
    legal: Floats  # by length: the share within the legal sizes

    @classmethod
    def of(cls, retention: Retention, biology: Biology) -> "Sorting | None":
        """None where today's gear keeps all that it catches."""
        legal, [rules] = retention.legal(biology.edges)[0], retention.sectors
        if legal.min() == 1 and rules.gear_size is None and not retention.has_bags:
            return None
        return cls(retention, legal)

    @property
    def release_mortality(self) -> float:
        return self.retention.sectors[0].release_mortality

    def geared(self, parameters: Parameters) -> Parameters:
        """A new gear has one length at half selection in every region, and today's slope."""
        half = self.retention.gear_sizes(parameters.half_selection[None])[0]
        return replace(parameters, half_selection=half)

    def dying(self, in_bag: Floats | float) -> Floats:
        """(lengths, futures or 1), of those caught. `in_bag` of the legal ones are kept."""
        return self.retention.dying((self.legal[:, None] * np.atleast_1d(in_bag))[None])[0]
