"""The manual's commands run, its figures are the product's, and its links lead somewhere."""

import re
import shutil
from pathlib import Path

import pytest

import cli
from scripts import examples
from tests import tutorials
from validation import report

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "data" / "examples"
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("validation/results/*.md")]


@pytest.mark.slow
@pytest.mark.parametrize("name", tutorials.FIGURES)
def test_a_tutorials_commands_give_the_figures_that_it_quotes(name, tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / tutorials.example_of(name), tmp_path)
    monkeypatch.chdir(tmp_path)
    tutorials.follow(name, cli.main)


def test_the_examples_are_what_their_script_writes():
    for name, text in examples.files().items():
        assert (EXAMPLES / name).read_text(encoding="utf-8") == text


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def leads_somewhere(address, page):
    path, _, anchor = address.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_in_the_manual_leads_somewhere():
    links = [
        (page, to) for page in PAGES for to in re.findall(r"\]\((?!http)(\S+?)\)", prose(page))
    ]
    assert len(links) > 100
    assert [f"{page.name}: {to}" for page, to in links if not leads_somewhere(to, page)] == []


def test_every_page_that_the_code_names_is_there():
    folders = ("models", "services", "components", "pages", "scripts", "validation", "benchmarks")
    files = [*ROOT.glob("*.py"), *(e for folder in folders for e in ROOT.glob(f"{folder}/**/*.py"))]
    code = "".join(file.read_text(encoding="utf-8") for file in files)
    named = set(re.findall(r"docs/[\w-]+\.md(?:#[\w-]+)?", code))
    assert "docs/levers.md" in named
    assert [each for each in named if not leads_somewhere(each, ROOT / "README.md")] == []


def test_the_readme_leads_to_every_page():
    readme = prose(ROOT / "README.md")
    assert [e.name for e in ROOT.glob("docs/*.md") if f"(docs/{e.name}" not in readme] == []


def figures_in(text):
    return set(re.findall(r"\d[\d,.]*\d%?|\d%?", re.sub(r"\]\(.+?\)", "", text)))


def test_the_table_of_claims_quotes_every_study_as_it_stands():
    cited = set()
    for row in prose(ROOT / "docs" / "validation.md").splitlines():
        if studies := re.findall(r"validation/results/(\w+)\.md", row):
            results = "".join(prose(report.RESULTS / f"{name}.md") for name in studies)
            assert figures_in(row) - figures_in(results) == set(), row
            cited.update(studies)
    assert cited == set(report.STUDIES) == {page.stem for page in report.RESULTS.glob("*.md")}
