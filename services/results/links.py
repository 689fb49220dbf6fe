"""Links that were made before a strategy was adopted or a limit agreed, on the same data."""

from dataclasses import replace

from models.address import Request, carried_to, from_query, split_query
from models.operating_model import OperatingModel

from ..storage import fisheries, versions


def as_linked(model: OperatingModel, query: str) -> OperatingModel:
    """The version that the link was made with, if only decisions have been saved since."""
    fishery = model.fishery
    stamp = split_query(query).get("data", fishery.stamp)
    if stamp != fishery.stamp and (earlier := versions.with_stamp(fishery.id, stamp)):
        before = fisheries.open_fishery(earlier)
        if before.fishery.data_stamp == fishery.data_stamp:
            return before
    return model


def request_in(model: OperatingModel, query: str) -> Request:
    before = as_linked(model, query)
    asked = from_query(before, query)
    if before is model:
        return asked
    carried = from_query(model, carried_to(model, asked, before))
    return replace(carried, problems=(*asked.problems, *carried.problems))
