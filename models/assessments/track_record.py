"""How often a method has been right, as it is said wherever that method is used."""

from functools import partial

from ..basics.figures import percent
from ..basics.language import noted
from .learned import HELD, STOCKS


def _held(share: float) -> dict[str, object]:
    return {"stocks": STOCKS, "times": round(10 * share), "share": partial(percent, share)}


LIKELIHOOD = noted(
    "Tried on {stocks} real stocks, with simulated catch rates, this method's 95% range held the "
    "official estimate only {times} times in 10 ({share}).",
    **_held(HELD["likelihood"]),
)
CALIBRATION = noted(
    "Tried on simulated data, this method put the stock level and MSY about an eighth too high."
)


def state_space(shape: str) -> str:
    return noted(
        "Tried on {stocks} real stocks, with simulated catch rates, this method's 80% range held "
        "the official estimate {times} times in 10 ({share}).",
        **_held(HELD[shape]),
    )
