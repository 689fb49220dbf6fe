"""Stock models, one a module. A module's name is its `kind`, and it offers `build`."""

import importlib
import pkgutil

from ..basics.memo import InMemory, Memo
from ..errors import InputError
from ..fishery import Fishery
from ..operating_model import OperatingModel


def model_for(fishery: Fishery, memo: Memo | None = None) -> OperatingModel:
    """The stock model that the fishery names."""
    kinds = [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__)]
    kinds = [kind for kind in kinds if kind not in ("divided", "production")]  # base classes
    if fishery.model.kind not in kinds:
        raise InputError(
            f"There is no stock model called '{fishery.model.kind}'. "
            f"Set model.kind to one of: {', '.join(kinds)}."
        )
    module = importlib.import_module(f".{fishery.model.kind.replace('-', '_')}", __name__)
    model: OperatingModel = module.build(fishery, memo or InMemory())
    return model
