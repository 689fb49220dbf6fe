"""Runs the commands that a tutorial prints, and holds the figures that it quotes to their answers.

It imports nothing of Trynet's, so that it can be run against an installed copy:
`python tests/tutorials.py` in a folder that has the examples.
"""

import contextlib
import io
import json
import re
import shlex
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
EXACT, SAMPLED = 0, 0.12  # how far a figure may be off, as a share of it, besides its rounding


def _assessment(options):
    rule = options["options"][0]
    return [
        (rule["catch"], EXACT),
        (-rule["catch_change_percent"], EXACT),
        (rule["biomass"], EXACT),
        (100 * rule["p_below_limit"], 2 * SAMPLED),
    ]


def _catch(fit, cut, paper):
    assert fit["reliable"]
    levels, catches = cut["depletion"]["median"], cut["catch"]["median"]
    assert len(levels) == 10
    return [
        (100 * fit["depletion"], SAMPLED),
        (cut["effort"]["median"][0], EXACT),
        *((figure, SAMPLED) for figure in (100 * levels[0], 100 * levels[-1], catches[0])),
    ]


def _lengths(fit, limited, paper):
    today, landings = fit["today"], limited["landings"]["median"]
    assert landings[-1] > 1.5 * landings[0]
    return [
        (100 * today["spr"], EXACT),
        (80, EXACT),
        (100 * today["spr_low"], 2 * SAMPLED),
        (100 * today["spr_high"], SAMPLED),
        (today["sl50"], EXACT),
        (float(limited["levers"]["min_size"]), EXACT),
        (100 * limited["spr"]["median"][0], SAMPLED),
        (100 - landings[0], SAMPLED),
    ]


def _stocks(cut, avoided):
    figures = [(cut["quota_by_species"]["Cod"]["median"][0], EXACT)]
    for run in (cut, avoided):
        fleet = run["first_year_by_fleet"]["Large trawlers"]
        assert fleet["choke"] == "Cod"
        figures.append((100 * fleet["effort"] / fleet["todays_effort"], SAMPLED))
        figures.append((run["uncaught_by_species"]["Haddock"]["median"][0], 2 * SAMPLED))
    return figures


# From each command's JSON to every figure under "What you should see", in the page's order.
FIGURES = {"assessment": _assessment, "catch": _catch, "lengths": _lengths, "stocks": _stocks}


def page(name):
    return (DOCS / f"tutorial-{name}.md").read_text(encoding="utf-8")


def example_of(name):
    return re.search(r"\(\.\./data/examples/(.+?)\)", page(name))[1]


def _printed(main, arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            main(arguments)
        except SystemExit as ended:
            assert not ended.code, arguments
    return printed.getvalue()


def follow(name, main):
    """In the present folder, which must hold its example."""
    text, answers = page(name), []
    for line in re.search(r"```sh\n(.+?)```", text, re.DOTALL)[1].splitlines():
        program, *arguments = shlex.split(line)
        assert program == "trynet"
        printed = _printed(main, arguments)
        if "--out" in arguments:
            written = arguments[arguments.index("--out") + 1]
            assert Path(written).read_bytes().startswith(b"%PDF")
        assert printed.strip()
        is_paper = arguments[0] == "report"
        answers.append(None if is_paper else json.loads(_printed(main, [*arguments, "--json"])))
    expected = text.partition("## What you should see")[2].partition("\n## ")[0]
    quoted = re.findall(r"\d+(?:,\d{3})*", expected)
    for figure, (found, share) in zip(quoted, FIGURES[name](*answers), strict=True):
        stated = float(figure.replace(",", ""))
        assert abs(found - stated) <= 0.5 + share * stated, f"{name}: {figure} is now {found}"


if __name__ == "__main__":
    from importlib.metadata import entry_points

    (command,) = entry_points(group="console_scripts", name="trynet")
    for each in FIGURES:
        follow(each, command.load())
        print(each)
