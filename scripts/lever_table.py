"""Writes docs/levers.md from the levers' declarations: `uv run python -m scripts.lever_table`."""

from pathlib import Path

from models import build_scenario
from models.levers import Lever, as_text
from models.management.rules import RULE_OF_LEVER, RULES
from models.scenario import Scenario
from services.storage import fisheries

PAGE = Path(__file__).resolve().parent.parent / "docs" / "levers.md"
_OPENING = """# Levers

A lever has one name everywhere: in an address (`&effort_cap=11000`), on the command line
(`--set effort_cap=11000`), in `fishery.toml` and in Python. A fishery or its preset may replace
any default. `uv run python -m scripts.lever_table` writes this page.

Some levers can change from year to year. For the tiger prawn, whose data end in 1999:

| Setting | Means |
|---|---|
| `effort_cap=2000:9000,2003:12675` | Fish 9,000 days for three years, and then return |
| `catch_cap=2002:1500,2005:none` | Cap the catch in 2002, 2003 and 2004 |
| `catch_cap=2002:85%,2005:-30%` | Shares of the limit in force, where there is one |
| `fishing_mortality=2000:80%,2005:fmsy` | Fish at 80% of today's F, and at Fmsy from 2005 |
| `closures=all:oct,all:all@2001` | Close every October, and all of 2001 |
| `closures=all:aug-sep@2001-2003` | Close August and September for three years |
| `shock=2002:-30` | Kill 30% of the stock at the start of 2002 |
| `min_size=2003:40,anglers:45` | Where sizes are known: 40 from 2003, and 45 for anglers |

Each step holds until the next, and before the first the fishery's own value holds. A year must be
one of the 49 that follow the data. Where the fishing year starts in another month than January, a
year names the whole fishing year. The weekly and multi-species models close only for whole years.

A **decision** is what managers choose. Every other lever is an assumption, which the status quo
shares, so that a comparison shows the effect of the decision alone.

"""
_OF_RULES = """
## The rules' own

For example, `rule=table` with `rule_table=20:0,40:100` fishes the whole cap above 40% of unfished,
and nothing at 20%. A lever that is left as none takes the rule's usual value, which Explore shows
and `trynet advise` prints. [Methods](methods.md#harvest-strategies) has the equations.
"""
_HEAD = "| Lever | Meaning | Takes | Default | Decision |\n|---|---|---|---|---|\n"


def _row(name: str, lever: Lever, default: str) -> str:
    takes = lever.allowed()
    decision = "yes" if lever.decision else ""
    return f"| `{name}` | **{lever.label}.** {lever.help} | {takes} | {default} | {decision} |\n"


def page() -> str:
    text = _OPENING + _HEAD
    for name, field in Scenario.model_fields.items():
        default = "the last year's" if field.is_required() else as_text(field.default)
        text += _row(name, Scenario.levers()[name], default) * (name not in RULE_OF_LEVER)
    text += _OF_RULES
    for key, rule in RULES.items():
        text += (
            f"\n### `rule={key}`\n\n{rule.about}{f' Source: {rule.source}.' * bool(rule.source)}\n"
        )
        text += (
            "\n" + _HEAD.replace(" Default | Decision |", "").replace("---|" * 5, "---|" * 3)
        ) * bool(rule.levers)
        for name, own in rule.levers.items():
            text += _row(name, own.lever, "").rpartition("|  |")[0] + "|\n"
    for model in map(fisheries.open_fishery, fisheries.bundled_ids()):
        if own := [name for name in model.levers if name not in Scenario.levers()]:
            today, fishery = build_scenario(model), model.fishery
            text += f"\n## The {fishery.model.kind} model's own\n\n"
            text += f"The defaults are those of `{fishery.id}`.\n\n{_HEAD}"
            text += "".join(_row(n, today.levers()[n], as_text(getattr(today, n))) for n in own)
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
