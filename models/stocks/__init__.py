"""Stock models, one a module. A module's name is its `kind`, and it offers `build`."""

import importlib
import pkgutil

from ..errors import InputError
from ..fishery import Fishery
from ..stock_model import InMemory, Memo, StockModel


def model_for(fishery: Fishery, memo: Memo | None = None) -> StockModel:
    """The stock model that the fishery names."""
    kinds = [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__)]
    if fishery.model.kind not in kinds:
        raise InputError(
            f"There is no stock model called '{fishery.model.kind}'. "
            f"Set model.kind to one of: {', '.join(kinds)}."
        )
    module = importlib.import_module(f".{fishery.model.kind.replace('-', '_')}", __name__)
    model: StockModel = module.build(fishery, memo or InMemory())
    return model
