"""How often a method has been right, as it is said wherever that method is used."""

from .learned import HELD, STOCKS

_TRIAL = f"Tried on {STOCKS} real stocks, with simulated catch rates,"

LIKELIHOOD = (
    f"{_TRIAL} this method's 95% range held the official estimate only "
    f"{round(10 * HELD['likelihood'])} times in 10."
)
CALIBRATION = (
    "Tried on simulated data, this method put the stock level and MSY about an eighth too high."
)


def state_space(shape: str) -> str:
    return (
        f"{_TRIAL} this method's 80% range held the official estimate "
        f"{round(10 * HELD[shape])} times in 10."
    )
