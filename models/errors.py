"""The one error that is meant for users' eyes."""

from collections.abc import Iterable

from pydantic import ValidationError

NIL_OR_UNKNOWN = "Write 0 if nothing was caught, or unknown to have it estimated."


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""


class SettingError(InputError):
    """A fault in the setting at a dotted `key`, so that a form can point at its field."""

    def __init__(self, complaint: str, key: str = "", opening: str = "") -> None:
        super().__init__(opening + complaint)
        self.complaint, self.key, self.opening = complaint, key, opening

    @classmethod
    def of(cls, error: ValidationError, opening: str = "") -> "SettingError":
        """Pydantic's first complaint, as `where: what`."""
        first = error.errors()[0]
        where = ".".join(str(part) for part in first["loc"])
        what = first["msg"].removeprefix("Value error, ")
        if first["type"] == "missing":
            what = "is missing; add it"
        elif first["type"] == "extra_forbidden":
            what = "is not a known setting; check its spelling or remove it"
        if where:
            return cls(what, where, f"{opening}{where}: ")
        cause = first.get("ctx", {}).get("error")
        if isinstance(cause, SettingError):
            return cls(cause.complaint, cause.key, opening + cause.opening)
        return cls(what, "", opening)


def explain(error: ValidationError) -> str:
    return str(SettingError.of(error))


class YearError(InputError):
    """A fault in one year of a history, so that a screen can point at its cell."""

    def __init__(self, message: str, year: int, column: str = "year") -> None:
        super().__init__(message)
        self.year, self.column = int(year), column

    def __reduce__(self) -> tuple[object, ...]:
        return YearError, (str(self), self.year, self.column)


class NoCatch(YearError):
    """The years that are `lacking` have no catch, or no row."""

    def __init__(self, fault: str, year: int, column: str, lacking: Iterable[int]) -> None:
        super().__init__(f"{fault} {NIL_OR_UNKNOWN}", year, column)
        self.lacking = tuple(map(int, lacking))


class Unavailable(InputError):
    """Nothing is wrong with the input: the server cannot do this just now."""
