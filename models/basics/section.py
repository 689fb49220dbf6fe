"""The base of every table in fishery.toml."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A misspelt key is refused, never passed over."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
