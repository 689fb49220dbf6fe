"""Writes docs/levers.md from the levers' declarations: `uv run python -m scripts.lever_table`."""

from pathlib import Path

from models import build_scenario
from models.levers import Lever, as_text
from models.scenario import Scenario
from services import fisheries

PAGE = Path(__file__).resolve().parent.parent / "docs" / "levers.md"
_OPENING = """# Levers

A lever has one name everywhere: in an address (`&effort_cap=11000`), on the command line
(`--set effort_cap=11000`), in `fishery.toml` and in Python. A fishery or its preset may replace
any default. `uv run python -m scripts.lever_table` writes this page.

A **decision** is what managers choose. Every other lever is an assumption, which the status quo
shares, so that a comparison shows the effect of the decision alone.

"""
_HEAD = "| Lever | Meaning | Takes | Default | Decision |\n|---|---|---|---|---|\n"


def _row(name: str, lever: Lever, default: str) -> str:
    if lever.control == "calendar":
        takes = "`REGION:MONTH`, joined by commas: `all:oct`, `1:jan-mar,4:jan`; or none"
    elif lever.control == "areas":
        takes = "`AREA:EFFORT`, joined by commas. An area that is not named keeps its effort"
    else:
        takes = lever.allowed()
    decision = "yes" if lever.decision else ""
    return f"| `{name}` | **{lever.label}.** {lever.help} | {takes} | {default} | {decision} |\n"


def page() -> str:
    text = _OPENING + _HEAD
    for name, field in Scenario.model_fields.items():
        default = "the last year's" if field.is_required() else as_text(field.default)
        text += _row(name, Scenario.levers()[name], default)
    for model in map(fisheries.open_fishery, fisheries.bundled_ids()):
        if own := [name for name in model.levers if name not in Scenario.levers()]:
            today, fishery = build_scenario(model), model.fishery
            text += f"\n## The {fishery.model.kind} model's own\n\n"
            text += f"The defaults are those of `{fishery.id}`.\n\n{_HEAD}"
            text += "".join(_row(n, today.levers()[n], as_text(getattr(today, n))) for n in own)
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
