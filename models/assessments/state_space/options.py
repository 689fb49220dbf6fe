"""The choices that define a state-space fit."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..fit_options import FitOptions

GROUPS = {
    "prawn": "Prawn, shrimp or squid",
    "invertebrate": "Lobster, crab or shellfish",
    "forage fish": "Sardine, herring or mackerel",
    "gadid": "Cod, hake or pollock",
    "flatfish": "Flatfish",
    "rockfish": "Rockfish or other long-lived fish",
    "tuna or billfish": "Tuna or billfish",
    "shark or ray": "Shark or ray",
    "other": "Another fish",
}
# What a prior may be put on, and the medians that make sense.
PRIOR_MEDIANS = {
    "r": (0.001, 5),
    "K": (1e-9, 1e15),
    "start": (0.01, 3),
    "last": (0.01, 3),
    "m": (0.2, 10),
    "process_error": (0.005, 1),
    "index_error": (0.005, 2),
    "creep": (-10, 25),
}
PRIOR_LABELS = {
    "r": "growth rate r",
    "K": "unfished stock K",
    "start": "first year's B/K",
    "last": "last year's B/K",
    "m": "shape m",
    "process_error": "process error",
    "persistence": "persistence of process error",
    "index_error": "index error",
    "creep": "creep, % a year",
}


class StateSpaceOptions(FitOptions):
    """`draws` is the number of effective draws to sample for."""

    shape: Literal["schaefer", "fox", "pella"] = "fox"
    group: str | None = None  # the kind of animal, which picks the default priors
    prior: dict[str, tuple[float, float]] = {}  # a median, and the SD of its logarithm
    process_error: float | None = Field(default=None, ge=0, le=1)
    index_error: float | None = Field(default=None, ge=0.01, le=2)
    persistence: float | None = Field(default=None, ge=-0.9, le=0.95)
    like_jabba: bool = False  # its priors on q and on the errors
    seed: int = Field(default=1, ge=0)

    @field_validator("group", mode="before")
    @classmethod
    def _known_group(cls, group: Any) -> Any:
        plain = " ".join(str(group or "").casefold().replace("-", " ").replace("_", " ").split())
        if plain and plain not in GROUPS:
            raise ValueError(f"'{group}' is not known. Use one of: {', '.join(GROUPS)}.")
        return plain or None

    @field_validator("prior", mode="before")
    @classmethod
    def _medians_and_spreads(cls, priors: Any) -> Any:
        if not isinstance(priors, dict):
            return priors
        return dict(sorted(_prior(name, given) for name, given in priors.items()))

    @model_validator(mode="after")
    def _each_said_once(self) -> Self:
        if self.creep == "additive":
            raise ValueError("this model's creep is a steady percentage. Use proportional.")
        if self.draws == 0:
            raise ValueError("this model is its draws, so it cannot have 0. Leave draws out.")
        rivals = {
            "r": self.resilience,
            "start": self.start_depletion or self.start == "unfished",
            "process_error": self.process_error is not None,
            "index_error": self.index_error is not None,
            "creep": isinstance(self.creep, float),
            "m": self.shape != "pella",
        }
        for name in self.prior:
            if rivals.get(name):
                raise ValueError(
                    f"the prior on {name} clashes with another setting, which already gives it. "
                    + ("Set shape to pella." if name == "m" else "Leave one of them out.")
                )
        return self

    @classmethod
    def like(cls, options: FitOptions) -> Self:
        return cls(**options.model_dump(exclude={"draws"}))

    def for_likelihood(self) -> FitOptions:
        """The nearest maximum-likelihood fit."""
        shared = self.model_dump(include=set(FitOptions.model_fields) - {"draws"})
        return FitOptions(**shared | {"creep": "proportional"} if "creep" in self.prior else shared)


def _prior(name: str, given: Any) -> tuple[str, tuple[float, float]]:
    known = {each.casefold(): each for each in PRIOR_MEDIANS}
    if not (key := known.get(str(name).casefold().replace("-", "_"))):
        raise ValueError(f"'{name}' takes no prior. Use one of: {', '.join(PRIOR_MEDIANS)}.")
    try:
        median, sd = map(float, given.split(",") if isinstance(given, str) else given)
    except (TypeError, ValueError):
        raise ValueError(
            f"write that on {key} as a median and an SD, such as 0.3,0.5, not '{given}'."
        ) from None
    (low, high), widest = PRIOR_MEDIANS[key], 10 if key == "creep" else 3
    if not low <= median <= high:
        share = " It is a share of unfished: 0.4 for 40%." * (key in ("start", "last"))
        span = "above 0" if key == "K" else f"from {low:g} to {high:g}"
        raise ValueError(f"give {key} a median {span}, not {median:g}.{share}")
    if not 0.001 <= sd <= widest:
        scale = "in points a year" if key == "creep" else "of its logarithm"
        raise ValueError(f"give {key} an SD, {scale}, from 0.001 to {widest}, not {sd:g}.")
    return key, (median, sd)
