"""How often a method has been right, as it is said wherever that method is used."""

from .learned import HELD, STOCKS

_TRIAL = f"On {STOCKS} real stocks with simulated indices,"

LIKELIHOOD = (
    f"{_TRIAL} this method's 95% range held the agency's own estimate only "
    f"{round(10 * HELD['likelihood'])} times in 10."
)


def state_space(shape: str) -> str:
    return (
        f"{_TRIAL} this method's 80% range held the agency's own estimate "
        f"{round(10 * HELD[shape])} times in 10."
    )
