"""Writes docs/levers.md from the levers' declarations: `uv run python -m scripts.lever_table`."""

from pathlib import Path

from models.levers import Lever, as_text
from models.scenario import Scenario

PAGE = Path(__file__).resolve().parent.parent / "docs" / "levers.md"
_OPENING = """# Levers

A lever has one name everywhere: in an address (`&effort_cap=11000`), on the command line
(`--set effort_cap=11000`), in `fishery.toml` and in Python. A fishery or its preset may replace
any default. `uv run python -m scripts.lever_table` writes this page.

A **decision** is what managers choose. Every other lever is an assumption, which the status quo
shares, so that a comparison shows the effect of the decision alone.

| Lever | Meaning | Takes | Default | Decision |
|---|---|---|---|---|
"""


def _row(name: str, lever: Lever) -> str:
    field = Scenario.model_fields[name]
    default = "the last year's" if field.is_required() else as_text(field.default)
    if lever.control == "calendar":
        takes = "`REGION:MONTH`, joined by commas: `all:oct`, `1:jan-mar,4:jan`; or none"
    else:
        takes = lever.allowed()
    decision = "yes" if lever.decision else ""
    return f"| `{name}` | **{lever.label}.** {lever.help} | {takes} | {default} | {decision} |\n"


def page() -> str:
    return _OPENING + "".join(_row(name, lever) for name, lever in Scenario.levers().items())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
