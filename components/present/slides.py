"""The story for a hall: which screens it has, with one idea on each, in plain words."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from dash.development.base_component import Component

from models.basics.figures import a_year
from models.basics.language import say, translated
from models.evaluation.comparison import Comparison

from ..words import comparison_words as words
from ..words.mixed import held_note, money_note
from ..words.years import a_boat
from . import rows, screens, stocks
from .doubts import unsure
from .phones import PhoneLink, to_phones
from .pictures import bars, in_ten
from .screens import key_line, own_words, slide
from .standing import where_we_are
from .summary import in_short


def slides(
    comparison: Comparison,
    live: int,
    phone_link: PhoneLink | None,
    upset: str,
    view: Mapping[str, str],
    extra: Sequence[Component] = (),
) -> list[Component]:
    """`live` is the place of the entry that the lever moves, and `upset` any stress test's.

    The `view` holds the group's question and recommendation, if they were typed. Any `extra`
    screens come just before the recommendation.
    """
    fishery = comparison.fishery
    return [
        *own_words(say("The question"), view.get("question", "")),
        *(_of_stocks if fishery.stocks else _of_one_stock)(comparison, live),
        unsure(comparison, upset),
        *([to_phones(phone_link, fishery.has_boats)] if phone_link else []),
        *extra,
        *own_words(say("What the group recommends"), view.get("recommendation", "")),
        *in_short(comparison, live),
    ]


def _range_key() -> str:
    return say("The pale band shows how it could turn out, 8 times in 10.")


def _average_key(comparison: Comparison) -> str:
    return say("The average of the years to {year}.", year=_last_year(comparison))


def _years_key(comparison: Comparison) -> str:
    return say(
        "A bar for each year to {year}: red is worse than no change, and blue is better.",
        year=_last_year(comparison),
    )


def _last_year(comparison: Comparison) -> int:
    return int(comparison.entries[0].performance.years[-1])


def _of_one_stock(comparison: Comparison, live: int) -> Iterator[Component]:
    by_option = partial(screens.by_option, comparison, live)
    yield where_we_are(comparison)
    yield from by_option(say("The choices"), partial(rows.choice, comparison))
    yield from _what_is_left(comparison, live)
    yield from _the_catch(comparison, live)
    yield from _the_pay(comparison, live)
    for measure, title, key in _risks(comparison):
        yield from by_option(title, partial(in_ten, measure), key)


def _what_is_left(comparison: Comparison, live: int) -> list[Component]:
    told, year = comparison.yardstick, comparison.judged_year
    title = say("What is left in the water in {year}", year=year)
    if "over" in comparison.measures:
        title = say("What is left of the weakest kind in {year}", year=year)
    if told.in_amounts:
        scale = say("This is the weight of the spawning fish.")
    elif told.own:
        scale = say("100% is the spawning stock with no fishing.")
    else:
        scale = say("100% is with no fishing.")
    lines = say("Dots are the danger line, and dashes our aim.")
    key = (scale, lines if comparison.status.carries_over else "", _range_key())
    return screens.by_option(comparison, live, title, rows.stock_bars(comparison), *key)


def _the_catch(comparison: Comparison, live: int) -> Iterator[Component]:
    fishery, told, entries = comparison.fishery, comparison.yardstick, comparison.entries
    by_option, years = partial(screens.by_option, comparison, live), entries[0].performance.years
    if fishery.by_catch:  # in the first year that every option has begun
        at = min(max(each.option.scenario.interim_years for each in entries), len(years) - 1)
        title = say("What the fleet lands in {year}", year=years[at])
        if not comparison.yardstick.says_lands:
            title = say("What the fleet catches in {year}", year=years[at])
        yield from by_option(title, rows.catch_bars(comparison, at), _range_key())
    if told.of_landings:
        title = say("The lean years, and when landings come back")
        yield from by_option(title, rows.lean_years(comparison), _years_key(comparison))
    elif not fishery.by_catch:
        yield from by_option(say("How deep the cut goes"), partial(rows.cut, comparison))
    if _moves_shares(comparison):
        yield from _who_gains(comparison, live)
    if told.of_landings and rows.kept_by_sector(comparison, entries[0]):
        kept = partial(rows.kept, comparison)
        yield from by_option(say("Fish kept on a trip"), kept, _average_key(comparison))


def _moves_shares(comparison: Comparison) -> bool:
    shares = {entry.option.scenario.allocation for entry in comparison.entries}
    if comparison.yardstick.of_landings and len(comparison.fishery.sectors) > 1:
        return True
    return bool(comparison.status.benchmarks) and len(shares) > 1


def _who_gains(comparison: Comparison, live: int) -> list[Component]:
    key = say("The largest changes in a year's catch, against no change.")
    if comparison.yardstick.tells_landings:
        key = say("The largest changes in a year's landings, against no change.")
    row = partial(rows.fleets, comparison)
    return screens.by_option(comparison, live, say("Who gains and who loses"), row, key)


def _the_pay(comparison: Comparison, live: int) -> Iterator[Component]:
    fishery, by_option = comparison.fishery, partial(screens.by_option, comparison, live)
    if fishery.costs:
        # Translators: {who} is "a boat" or "the fleet". Behind is worse off than with no change.
        when = say("When {who} is behind, and when ahead", who=a_boat(fishery))
        what = _what_is_cleared(comparison)
    else:
        when, unit = say("When the catch is behind, and when ahead"), a_year(fishery.units.catch)
        what = say("What the fleet lands, in {unit}", unit=unit)
        if not comparison.yardstick.says_lands:
            what = say("What the fleet catches, in {unit}", unit=unit)
    if fishery.costs or not comparison.yardstick.of_landings:
        yield from by_option(when, rows.pay_years(comparison), _years_key(comparison))
    sharing = ""
    if fishery.has_boats and fishery.by_catch:
        sharing = say("All boats that are not bought back share the catch.")
    elif fishery.has_boats:
        sharing = say("All boats that are not bought back share the days.")
    key = (_average_key(comparison), sharing, _range_key())
    yield from by_option(what, rows.pay_bars(comparison), *key)


def _what_is_cleared(comparison: Comparison) -> str:
    # Translators: {who} is "a boat" or "the fleet". To clear is to have left after all costs.
    return say("What {who} clears in a year", who=a_boat(comparison.fishery))


def _risks(comparison: Comparison) -> Iterator[tuple[str, str, str]]:
    """Each that may happen: its measure, its title and its key."""
    fishery, year = comparison.fishery, comparison.judged_year
    if "over" in comparison.measures:
        yield "over", say("The chance that some kind of fish is fished too hard"), ""
    elif fishery.by_catch:
        yield "risk", say("The chance of being under the danger line in {year}", year=year), ""
        if any(entry.scores["short"] for entry in comparison.entries):
            key = say("A cross is a year in which the fleet lands less than its quota.")
            if not comparison.yardstick.says_lands:
                key = say("A cross is a year in which the fleet catches less than its quota.")
            yield "short", say("How often the quota cannot be caught"), key
        if comparison.can_close:
            key = say("A rule closes it when the stock is low.")
            yield "closure", say("How often the fishery is closed"), key
    elif comparison.can_close:
        title = say("How often fishing is stopped early")
        if len(fishery.regions) > 1:
            title = say("How often fishing is stopped early somewhere")
        key = say("Closures fixed in advance, and cuts in days, are not counted here.")
        yield "closure", title, key


def _of_stocks(comparison: Comparison, live: int) -> Iterator[Component]:
    """A mixed fishery's story. Where every stock is held, it is of one year."""
    fishery, status = comparison.fishery, comparison.status
    by_option, some = partial(screens.by_option, comparison, live), stocks.which_shown(comparison)
    first, end = comparison.entries[0].performance.years[[0, -1]]
    yield slide(
        say("{fishery}: each stock in {year}", fishery=translated(fishery.name), year=status.year),
        stocks.today(comparison),
        key_line(held_note(status), some),
    )
    yield from by_option(say("The choices"), partial(rows.choice, comparison))
    yield from by_option(
        say("Who stops in {year}, and when", year=first),
        partial(stocks.who_is_stopped, comparison),
        say("If each fishes at its usual pace."),
    )
    heading = say("How much of each quota is caught in {year}", year=first)
    key = [say("Red is over the quota.")]
    if status.has_levels:
        heading = say("What is left of each stock in {year}", year=end)
        key = [
            say("100% is with no fishing."),
            say("! is more than 1 chance in 10 of being under its danger line."),
        ]
    for title, entries in screens.pages(comparison, live, heading):
        yield slide(title, stocks.each_stock(comparison, entries), key_line(*key, some))
    key = [_average_key(comparison), _range_key()] if status.has_levels else []
    key.append(money_note(fishery))
    left = "uncaught_value" if "uncaught_value" in comparison.measures else "uncaught"
    show = partial(words.shown, left, comparison=comparison)
    uncaught = bars(comparison, lambda entry: entry.scores.band(left), show)
    yield from by_option(words.label(left, comparison), uncaught, *key)
    yield from _who_gains(comparison, live)
    pay = _what_is_cleared(comparison) if fishery.costs else say("What the fleets land in a year")
    yield from by_option(pay, rows.pay_bars(comparison), *key)
    if status.has_levels:
        title = say("The chance that the worst stock is under its danger line in {year}", year=end)
        yield from by_option(title, partial(in_ten, "risk"))
