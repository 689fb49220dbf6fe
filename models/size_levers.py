"""The levers on sizes, bags and reserves."""

from functools import partial

from pydantic import BaseModel

from .basics.language import (
    noted,
)
from .features import RESERVE, SIZED_BY_AGE, SIZES
from .levers import BY_SECTOR, PRICES, SCHEDULE, UNBOUNDED, Lever
from .retention import USUAL_RELEASE_MORTALITY

_of_sizes = partial(Lever, group="sizes", type=BY_SECTOR, needs=(SIZES,), affects="equilibrium")
_length = partial(_of_sizes, unit="{length}", limits=(0, UNBOUNDED), optional=True, decision=True)


class SizeLevers(BaseModel):
    """Today's rules are those among the fishery's own levers."""

    min_size: float | str | None = _length(
        noted("Minimum size"), noted("Any shorter animal must be put back.")
    ).starting_at(None)
    max_size: float | str | None = _length(
        noted("Maximum size"), noted("Any longer animal must be put back.")
    ).starting_at(None)
    gear_size: float | str | None = _length(
        noted("Size that the gear holds"),
        noted(
            "The length at which half are caught, as a mesh or an escape gap sets it; without one, "
            "today's. Those that escape are taken to live."
        ),
    ).starting_at(None)
    bag_limit: int | str | None = _of_sizes(
        noted("Bag limit"),
        noted(
            "The most that one trip may keep. Fishers are taken to fish on, and put the rest back."
        ),
        unit=noted("animals a trip"),
        limits=(0, 1000),
        whole=True,
        optional=True,
        decision=True,
    ).starting_at(None)
    release_mortality: float | str = _of_sizes(
        noted("Share that die when put back"),
        noted("Of the animals that are put back, the share that die: 0.2 is one in five."),
        limits=(0, 1),
        slider=(0, 1, 0.05),
    ).starting_at(USUAL_RELEASE_MORTALITY)
    catch_per_trip: float | str | None = _of_sizes(
        noted("Catch on a trip"),
        noted(
            "The mean number of legal size that a trip catches today, before any bag limit; "
            "without one, the fishery's table of trips."
        ),
        unit=noted("animals"),
        limits=(0.01, 10_000),
        optional=True,
    ).starting_at(None)
    empty_trips_percent: float | str | None = _of_sizes(
        noted("Trips that catch nothing"),
        "With the same mean, more empty trips leave the rest larger catches, so a bag limit binds "
        "more; without a figure, 1 / (1 + the mean) of them.",
        unit="%",
        limits=(0, 99),
        optional=True,
    ).starting_at(None)
    price_by_size: str | None = _of_sizes(
        noted("Price by size"),
        noted(
            "The price by weight from each length up, as in 30:4,45:6. Only the ratios count: "
            "today's catch still fetches today's price."
        ),
        type=PRICES,
        control="prices",
        optional=True,
        needs=(SIZED_BY_AGE,),
    ).starting_at(None)
    reserve_percent: float | str = _of_sizes(
        noted("Reserve"),
        noted("The share of today's fishing grounds that is closed to everyone, all year."),
        unit=noted("% of the grounds"),
        limits=(0, 90),
        slider=(0, 60, 5),
        type=SCHEDULE,
        decision=True,
        needs=(RESERVE,),
    ).starting_at(0.0)
    reserve_mixing: float = Lever(
        noted("Mixing with the reserve"),
        "The share of the fish that are spread afresh over the reserve and the open grounds each "
        "year. The young always spread over both.",
        "sizes",
        limits=(0, 1),
        slider=(0, 1, 0.05),
        needs=(RESERVE,),
        affects="equilibrium",
    ).starting_at(0.2)
