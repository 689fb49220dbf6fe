"""The server's settings, all from the environment. docs/hosting.md lists them."""

import os
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from models.errors import InputError


class Settings(BaseModel):
    """Each field is the variable TRYNET_ and its name in capitals."""

    model_config = ConfigDict(frozen=True)

    data: Path = Path(platformdirs.user_data_dir("trynet"))
    cache: Path = Path(platformdirs.user_cache_dir("trynet"))
    cache_mb: int = Field(default=256, ge=1)
    url: str = ""
    hosts: str = ""
    password: str = Field(default="", repr=False)
    editors: Literal["local", "everyone"] = "local"
    read_only: bool = False
    workers: int = Field(default=0, ge=0, le=256)
    redis: str = Field(default="", repr=False)

    @field_validator("url")
    @classmethod
    def _is_an_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.query:
            raise ValueError("write it as https://example.org/trynet")
        return url.rstrip("/")

    @field_validator("redis")
    @classmethod
    def _is_redis(cls, url: str) -> str:
        if urlsplit(url).scheme not in ("redis", "rediss"):
            raise ValueError("write it as redis://HOST:6379/0")
        return url

    @model_validator(mode="after")
    def _can_be_served(self) -> Self:
        if self.workers > 1 and not self.redis:
            raise InputError("Several workers share their jobs through Redis. Set TRYNET_REDIS too")
        needed = ["gunicorn"] * bool(self.workers) + ["celery", "redis"] * bool(self.redis)
        if absent := [package for package in needed if not find_spec(package)]:
            raise InputError(
                f"{absent[0]} is not installed. Install Trynet with its extra: "
                "pip install '.[hosting]'"
            )
        return self

    @property
    def prefix(self) -> str:
        return urlsplit(self.url).path


_VARIABLES = [f"TRYNET_{name.upper()}" for name in Settings.model_fields]


def settings() -> Settings:
    return _read(tuple(map(os.environ.get, _VARIABLES)))


@lru_cache(maxsize=1)
def _read(values: tuple[str | None, ...]) -> Settings:
    stated = {name: text for name, text in zip(Settings.model_fields, values, strict=True) if text}
    try:
        return Settings.model_validate(stated)
    except ValidationError as error:
        first = error.errors()[0]
        name = "".join(f"TRYNET_{str(part).upper()}: " for part in first["loc"][:1])
        raise InputError(f"{name}{first['msg'].removeprefix('Value error, ')}.") from None
