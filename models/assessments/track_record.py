"""How often a method has been right, as it is said wherever that method is used."""

from .learned import HELD, STOCKS

_TRIAL = f"Tried on {STOCKS} real stocks, with simulated catch rates,"


def _times(share: float) -> str:
    return f"{round(10 * share)} times in 10 ({share:.0%})"


LIKELIHOOD = (
    f"{_TRIAL} this method's 95% range held the official estimate only "
    f"{_times(HELD['likelihood'])}."
)
CALIBRATION = (
    "Tried on simulated data, this method put the stock level and MSY about an eighth too high."
)


def state_space(shape: str) -> str:
    return f"{_TRIAL} this method's 80% range held the official estimate {_times(HELD[shape])}."
