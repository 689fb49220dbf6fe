"""The kinds of fishery. Each module joins one assessment to a population and a fleet's habits."""

import importlib
from collections.abc import Callable

from ..basics.memo import InMemory, Memo
from ..errors import InputError
from ..fishery import Fishery
from ..operating_model import OperatingModel

Build = Callable[[Fishery, Memo], OperatingModel]


def _in_module(name: str) -> Build:
    """Imported only when it is used, since some load numba."""
    return lambda *given: importlib.import_module(f".{name}", __name__).build(*given)


_MODULES = ["accepted", "ages", "annual", "calibrated_lengths", "delay_difference"]
_MODULES += ["length_region", "life_history", "mixed", "multi_species", "state_space", "weekly"]
KINDS: dict[str, Build] = {name.replace("_", "-"): _in_module(name) for name in _MODULES}


def model_for(fishery: Fishery, memo: Memo | None = None) -> OperatingModel:
    """The operating model of the `kind` that the fishery names."""
    if fishery.model.kind not in KINDS:
        raise InputError(
            f"There is no stock model called '{fishery.model.kind}'. "
            f"Set model.kind to one of: {', '.join(KINDS)}."
        )
    return KINDS[fishery.model.kind](fishery, memo or InMemory())
