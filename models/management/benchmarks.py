"""An accepted assessment's own reference points, and its words for them."""

from dataclasses import dataclass

from ..basics.language import noted, say

# Those that an assessment may count its stock in.
_MEASURES = (
    noted("spawning biomass"),
    noted("spawning output"),
    noted("total biomass"),
    noted("fishable biomass"),
)


@dataclass(frozen=True)
class Benchmarks:
    """Each level is a share of `unfished`, which is in the unit of the `measure`."""

    measure: str  # such as "spawning biomass"
    unfished: float
    # If so, the assessment states no unfished size, and the stock is told in its own unit.
    in_amounts: bool
    f_meaning: str  # such as "the mean over ages 2–6"
    fmsy: float  # or the proxy that it is managed by, which rules and the Kobe plot read
    msy_level: float  # at that F
    proxy: str = ""  # such as "SPR 50%"
    # The same, only if `ReferencePoints.msy` is at it too. If blank, that is the true MSY.
    msy_proxy: str = ""
    is_stated: bool = True  # if not, Fmsy is Trynet's own estimate
    has_ofl: bool = False
    blim: float | None = None
    btrigger: float | None = None
    own_error: float = 0.0  # the SD of the log stock, as the assessment has it
    has_target: bool = False  # of its own; if not, the target is assumed
    unit: str = ""  # of the measure
    has_discards: bool = False  # if so, its catch is the landings and the dead discards

    @property
    def fmsy_name(self) -> str:
        return say("F at {proxy}", proxy=self.proxy) if self.proxy else "Fmsy"

    @property
    def has_ices_points(self) -> bool:
        return self.blim is not None and self.btrigger is not None

    @property
    def kobe_level(self) -> tuple[str, float]:
        """What a Kobe plot sets the stock against. ICES has no Bmsy."""
        if self.btrigger is not None:
            return "Btrigger", self.btrigger
        name = say("the stock at {proxy}", proxy=self.proxy) if self.proxy else "Bmsy"
        return name, self.msy_level
