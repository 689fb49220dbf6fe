"""An animal's growth, deaths and spawning, as far as a fishery's folder states them."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, PositiveFloat, model_validator

from .basics.months import month_named
from .basics.section import Section

LENGTH_CV = 0.1  # how animals of one age differ in length, where nothing says
Month = Annotated[str, AfterValidator(month_named)]


class Biology(Section):
    """Lengths are in the fishery's `units.length`, and rates are for a year.

    `analyses/life_history.py` estimates whatever is left out.
    """

    linf: PositiveFloat | None = None  # L∞, the mean length of the oldest
    k: float | None = Field(default=None, ge=0.01, le=5)  # von Bertalanffy's
    t0: float = Field(default=0, ge=-10, le=0)
    m: float | None = Field(default=None, ge=0.01, le=5)  # natural mortality
    m_over_k: float | None = Field(default=None, ge=0.1, le=10)
    max_age: float | None = Field(default=None, ge=1, le=200)
    l50: PositiveFloat | None = None  # the length at which half are mature
    l95: PositiveFloat | None = None
    sl50: PositiveFloat | None = None  # and at which half are caught, where no lengths show it
    sl95: PositiveFloat | None = None
    steepness: float | None = Field(default=None, gt=0.2, le=1)
    spawning_months: tuple[Month, ...] = ()
    # How many times more easily a mature animal is caught in those months, as when they gather.
    spawning_catchability: float = Field(default=1, ge=0.1, le=20)

    @model_validator(mode="after")
    def _lengths_are_in_order(self) -> Self:
        if self.linf is None and self.l50 is None:
            raise ValueError("give linf, or l50, or both.")
        for low, high in (("l50", "l95"), ("sl50", "sl95"), ("l50", "linf"), ("sl50", "linf")):
            lower, higher = getattr(self, low), getattr(self, high)
            if lower is not None and higher is not None and lower >= higher:
                raise ValueError(
                    f"{low} ({lower:g}) must be under {high} ({higher:g}). Check them, and that "
                    "both are in one unit."
                )
        return self
