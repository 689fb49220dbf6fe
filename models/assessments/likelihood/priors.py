"""Optional priors, on the growth rate and on the first year's stock level."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import exact, percent
from ...basics.language import noted, translated
from ..fit_options import FitOptions

# The Schaefer r of each resilience class, as used by CMSY (Froese et al., Fish and Fisheries).
RESILIENCE = {
    "very-low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}
_RESILIENCE_NAMES = {
    "very-low": noted("very low resilience"),
    "low": noted("low resilience"),
    "medium": noted("medium resilience"),
    "high": noted("high resilience"),
}
START_LOG_SD = 0.2


@dataclass(frozen=True)
class Priors:
    """Each is normal in a logarithm: that of 2r / (1 + p), which is r for Schaefer, or of B0/K."""

    on_rate: Floats  # by prior, 1 or 0
    centre: Floats
    sd: Floats
    words: dict[str, str]

    @classmethod
    def of(cls, options: FitOptions) -> "Priors":
        rows, words = [], {}
        if options.resilience:
            low, high = RESILIENCE[options.resilience]
            rows.append((1, np.log(low * high) / 2, np.log(high / low) / (2 * 1.96)))
            kind = partial(translated, _RESILIENCE_NAMES[options.resilience])
            words[noted("Prior on growth")] = noted(
                "{resilience}: r {low} to {high} (95%)",
                resilience=kind,
                low=partial(exact, low),
                high=partial(exact, high),
            )
        if level := options.start_depletion:
            rows.append((0, np.log(level), START_LOG_SD))
            least, most = (
                partial(percent, level * np.exp(z * START_LOG_SD)) for z in (-1.96, 1.96)
            )
            words[noted("Prior on the first year")] = noted(
                "{low} to {high} of unfished (95%)", low=least, high=most
            )
        on_rate, centre, sd = np.reshape(rows, (-1, 3)).T[..., None]
        return cls(on_rate, centre, sd, words)

    def __len__(self) -> int:
        return len(self.centre)

    @property
    def sentences(self) -> tuple[str, ...]:
        return tuple(
            noted("{name}: {words}.", name=partial(translated, name), words=words)
            for name, words in self.words.items()
        )

    def logs(self, points: Floats) -> Floats:
        """(priors, sets)."""
        return np.where(self.on_rate, points[:, 0] - np.log((1 + points[:, 3]) / 2), points[:, 2])

    def slopes(self, points: Floats) -> Floats:
        """(priors, 4, sets)."""
        slopes = np.zeros((len(self), 4, len(points)))
        slopes[:, 0], slopes[:, 2] = self.on_rate, 1 - self.on_rate
        slopes[:, 3] = -self.on_rate / (1 + points[:, 3])
        return slopes
