"""Every catalogue is whole, and each language writes figures in its own way."""

import pickle
from functools import partial

import pytest
from babel import Locale
from babel.messages import Catalog
from flask import Flask

from components.layout.markup import to_html
from models.basics import figures
from models.basics.language import noted, say, say_count, speaking, translated
from models.basics.months import month_name
from models.errors import InputError
from scripts.languages import lacking, messages, mismatched
from services import languages


@pytest.fixture(scope="module")
def wanted():
    return messages()


def plain(text):
    return text.replace("\u00a0", " ").replace("\u202f", " ")


def test_every_catalogue_has_every_message_with_its_values(wanted):
    assert set(languages.codes()) >= {"en", "es", "fr", "pt", "id"}
    remedy = "Run `python -m scripts.languages`, and translate what it leaves blank."
    for code in languages.codes()[1:]:
        catalogue = languages.catalogue(code)
        assert [each.id for each in lacking(catalogue, wanted)] == [], f"{code}. {remedy}"
        assert [each.string for each in mismatched(catalogue)] == [], code
        assert len(catalogue) == len(wanted), f"{code} has messages that nothing says. {remedy}"


@pytest.mark.parametrize("slip", ["Desde {año}", "Desde siempre", "Desde {year", "{year} {more}"])
def test_a_slip_in_a_value_is_caught_and_the_english_is_shown(slip):
    catalogue = Catalog("es")
    catalogue.add("Ahead from {year}", slip)
    assert len(mismatched(catalogue)) == 1
    with speaking(languages.language_of(catalogue, Locale("es"))):
        assert say("Ahead from {year}", year=2031) == "Ahead from 2031"


@pytest.mark.parametrize("written", [None, {"string": ""}, {"string": "Sí", "flags": ["fuzzy"]}])
def test_a_message_that_is_absent_blank_or_in_doubt_is_lacking(written):
    english, catalogue = Catalog(), Catalog("es")
    english.add("Yes")
    if written:
        catalogue.add("Yes", **written)
    assert [each.id for each in lacking(catalogue, english)] == ["Yes"]


@pytest.mark.parametrize(
    ("code", "figure", "share", "money", "month"),
    [
        ("en", "12,675.5", "25%", "$1,700", "March"),
        ("es", "12.675,5", "25 %", "1.700 $", "marzo"),
        ("es-MX", "12,675.5", "25%", "$1,700", "marzo"),
        ("fr", "12 675,5", "25 %", "1 700 $", "mars"),
        ("pt", "12.675,5", "25%", "$ 1.700", "março"),
        ("id", "12.675,5", "25%", "$1.700", "Maret"),
    ],
)
def test_figures_follow_the_locale(code, figure, share, money, month):
    """The forms are those of the Unicode CLDR."""
    with speaking(languages.named(code)):
        written = figures.exact(12675.5), figures.percent(0.25), figures.money(1700, "$")
        assert [*map(plain, written), month_name("mar")] == [figure, share, money, month]


@pytest.mark.parametrize("code", ["en", "pt", "id"])
def test_a_loss_cannot_wrap_away_from_its_minus(code):
    with speaking(languages.named(code)):
        loss = figures.money(-1700, "$")
    assert to_html(f"from {loss} up") == f'from <span class="whole">{loss}</span> up'


@pytest.mark.parametrize(
    ("code", "word"), [("es", "mil millones"), ("fr", "Md"), ("pt", "bilh"), ("id", "miliar")]
)
def test_a_billion_is_a_thousand_million(code, word):
    """The Spanish billón and the French billion are a thousand times as large. Md is milliard."""
    with speaking(languages.named(code)):
        assert word in plain(figures.number(931e9))


@pytest.mark.parametrize(
    ("code", "forms"), [("es", [1, 0, 1]), ("fr", [0, 0, 1]), ("id", [0, 0, 0])]
)
def test_plurals_are_the_languages_own(code, forms):
    language = languages.named(code)
    written = language.messages["up to {count} week"]
    with speaking(language):
        said = [say_count(n, "up to {count} week", "up to {count} weeks") for n in range(3)]
    assert said == [written[form].format(count=count) for count, form in enumerate(forms)]


def test_cached_words_are_said_in_each_readers_language():
    with speaking(languages.named("fr")):
        kept = pickle.dumps(noted("{figure} billion", figure=partial(figures.exact, 1.5)))
    assert pickle.loads(kept) == "1.5 billion"
    with speaking(languages.named("es")):
        assert plain(translated(pickle.loads(kept))) == "1,5 mil millones"


@pytest.mark.parametrize(
    ("browsers", "link", "chosen"),
    [
        ("", "", "en"),
        ("de, pt-BR;q=0.8, en;q=0.5", "", "pt-BR"),
        ("de", "", "en"),
        ("fr", "id", "id"),
        ("es-MX", "es", "es-MX"),
        ("es-MX", "en", "en"),
        ("fr", "nonsense", "fr"),
    ],
)
def test_a_link_fixes_the_language_and_otherwise_the_browser_chooses(browsers, link, chosen):
    with Flask(__name__).test_request_context(headers={"Accept-Language": browsers}):
        assert languages.for_visitor(link).code == chosen


def test_a_language_that_is_not_spoken_is_refused_with_those_that_are():
    with pytest.raises(InputError, match="en, es, fr, id, pt"):
        languages.named("de")
