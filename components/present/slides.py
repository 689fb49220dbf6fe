"""The story for a hall: one idea a screen, in plain words."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import segno
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band
from models.basics.figures import OF_TODAYS, a_year, amount, exact, gap_in, percent, rough
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import NOTICED, Course
from models.evaluation.outings import outings_of
from models.evaluation.yardstick import Yardstick
from models.management.limits import Bound
from models.scenario import DISTURBANCES

from ..layout.gauge import gauge
from ..layout.markup import attributes, scrolling, table
from ..words import comparison_words as words
from ..words import years
from ..words.limits import what_binds
from ..words.mixed import held_note, money_note
from ..words.option import catch_in_words, decision_in_words, left_to_fish, lever_in_words, listed
from ..words.sentences import cautions
from . import stocks

YOUR_TURN = "Your turn"
_ROWS = 5  # options on one screen, besides the one that the lever moves
_FLEETS = 3  # named for one option
_LARGE_WORDS = 200  # characters
_COUNTED = {"closure": "season", "short": "year"}
Row = Callable[[Entry], list[Any]]


def _slide(title: str, *contents: Any) -> Component:
    return html.Section([html.H1(title), *contents], className="slide", hidden=True)


def slides(
    comparison: Comparison, live: int, phone_link: str | None, upset: str, view: Mapping[str, str]
) -> list[Component]:
    """`live` is the place of the entry that the lever moves, and `upset` any stress test's.

    The `view` holds the group's question and recommendation, if they were typed.
    """
    fishery, end = comparison.fishery, comparison.entries[0].performance.years[-1]
    range_key = "The pale band shows how it could turn out, 8 times in 10."
    closing = [
        _unsure(comparison, upset),
        *([_phones(phone_link, fishery.has_boats)] if phone_link else []),
        *_own_words("What the group recommends", view.get("recommendation", "")),
        *_summary(comparison, live),
    ]
    question = _own_words("The question", view.get("question", ""))
    if fishery.stocks:
        return [*question, *_of_stocks(comparison, live, range_key), *closing]
    told = comparison.yardstick
    pay, when = f"What the fleet {told.lands}, in {a_year(fishery.units.catch)}", "the catch"
    if fishery.costs:
        pay, when = f"What {years.a_boat(fishery)} clears in a year", years.a_boat(fishery)
    sharing = ""
    if fishery.has_boats:
        shared = "catch" if fishery.by_catch else "days"
        sharing = f", if all boats that are not bought back share the {shared}"
    danger = ". Dots are the danger line, and dashes our aim" * comparison.status.carries_over
    left = "of the weakest kind" if "over" in comparison.measures else "in the water"
    by_option = partial(_by_option, comparison, live)
    by_year = f"A bar for each year to {end}: red is worse than no change, and blue is better."
    cut, behind = [], []
    if fishery.by_catch:
        cut = by_option(*_first_catch(comparison), range_key)
    if told.of_landings:
        cut += by_option("The lean years, and when landings come back", _lean(comparison), by_year)
    elif not fishery.by_catch:
        cut = by_option("How deep the cut goes", partial(_cut, comparison))
    if fishery.costs or not told.of_landings:
        behind = by_option(
            f"When {when} is behind, and when ahead", _pay_years(comparison), by_year
        )
    fleets_key = f"The largest changes in a year's {told.taken}, against no change."
    return [
        *question,
        _where_we_are(comparison),
        *by_option(
            "The choices", lambda entry: [html.P(_choice(entry, comparison), className="choice")]
        ),
        *by_option(
            f"What is left {left} in {comparison.judged_year}",
            _stock_bars(comparison),
            f"{_stock_key(told)}{danger}. {range_key}",
        ),
        *cut,
        *(
            by_option("Who gains and who loses", partial(_fleets, comparison), fleets_key)
            if _moves_shares(comparison)
            else []
        ),
        *(
            by_option("Fish kept on a trip", partial(_kept, comparison), f"The average to {end}.")
            if told.of_landings and _kept_by_sector(comparison, comparison.entries[0])
            else []
        ),
        *behind,
        *by_option(
            pay, _pay_bars(comparison), f"The average of the years to {end}{sharing}. {range_key}"
        ),
        *(
            slide
            for measure, title, key in _risks(comparison)
            for slide in by_option(title, partial(_in_ten, measure), key)
        ),
        *closing,
    ]


def _of_stocks(comparison: Comparison, live: int, range_key: str) -> Iterator[Component]:
    """A mixed fishery's story. Where every stock is held, it is of one year."""
    fishery, status, entries = comparison.fishery, comparison.status, comparison.entries
    by_option, some = partial(_by_option, comparison, live), stocks.which_are_shown(comparison)
    first, end = entries[0].performance.years[[0, -1]]
    yield _slide(
        f"{fishery.name}: each stock in {status.year}",
        stocks.today(comparison),
        html.P(held_note(status) + some, className="key"),
    )
    yield from by_option(
        "The choices", lambda entry: [html.P(_choice(entry, comparison), className="choice")]
    )
    stopped, pace = partial(stocks.who_is_stopped, comparison), "If each fishes at its usual pace."
    yield from by_option(f"Who stops in {first}, and when", stopped, pace)
    heading, key = f"How much of each quota is caught in {first}", "Red is over the quota."
    if status.has_levels:
        heading = f"What is left of each stock in {end}"
        key = (
            "100% is with no fishing. ! is more than 1 chance in 10 of being under its danger line."
        )
    for title, places in _pages(comparison, live, heading):
        named = [(_name(entries[at], comparison), entries[at]) for at in places]
        yield _slide(
            title, stocks.each_stock(comparison, named), html.P(key + some, className="key")
        )
    average = f"The average of the years to {end}. {range_key}" if status.has_levels else ""
    left = "uncaught_value" if "uncaught_value" in comparison.measures else "uncaught"
    show = partial(words.shown, left, comparison=comparison)
    bars = _bars(comparison, lambda entry: entry.scores.band(left), show)
    yield from by_option(words.label(left, comparison), bars, f"{average} {money_note(fishery)}")
    key = "The largest changes in a year's landings, against no change."
    yield from by_option("Who gains and who loses", partial(_fleets, comparison), key)
    pay = f"What {years.a_boat(fishery)} clears" if fishery.costs else "What the fleets land"
    yield from by_option(
        f"{pay} in a year", _pay_bars(comparison), f"{average} {money_note(fishery)}"
    )
    if status.has_levels:
        title = f"The chance that the worst stock is under its danger line in {end}"
        yield from by_option(title, partial(_in_ten, "risk"))


def _stock_key(yardstick: Yardstick) -> str:
    if yardstick.in_amounts:
        return "This is the weight of the spawning fish"
    return (
        "100% is the spawning stock with no fishing" if yardstick.own else "100% is with no fishing"
    )


def _risks(comparison: Comparison) -> Iterator[tuple[str, str, str]]:
    """Each that may happen: its measure, its title and its key."""
    fishery, entries, lands = comparison.fishery, comparison.entries, comparison.yardstick.lands
    if "over" in comparison.measures:
        yield "over", "The chance that some kind of fish is fished too hard", ""
    elif fishery.by_catch:
        year = comparison.judged_year
        yield "risk", f"The chance of being under the danger line in {year}", ""
        if any(entry.scores["short"] for entry in entries):
            yield (
                "short",
                "How often the quota cannot be caught",
                f"A cross is a year in which the fleet {lands} less than its quota.",
            )
        if comparison.can_close:
            yield (
                "closure",
                "How often the fishery is closed",
                "A rule closes it when the stock is low.",
            )
    elif comparison.can_close:
        place = " somewhere" if len(fishery.regions) > 1 else ""
        planned = "Closures fixed in advance, and cuts in days, are not counted here."
        yield "closure", f"How often fishing is stopped early{place}", planned


def _own_words(title: str, text: str) -> list[Component]:
    said = html.P(text, className="own-words" + " long" * (len(text) > _LARGE_WORDS))
    return [_slide(title, said)] * bool(text.strip())


def _where_we_are(comparison: Comparison) -> Component:
    status, told = comparison.status, comparison.yardstick
    level, unit = status.hypothesis.depletion, comparison.fishery.units.weight
    if comparison.fishery.units.catch == OF_TODAYS:  # a ratio holds in any unit
        unit = "kg"
    ticks: tuple[str, ...] = ("Danger line", "Our aim")
    left = f"about {round(100 * level)} {unit} were left"
    claim = f"For every 100 {unit} there would be with no fishing, {left}."
    if told.in_amounts:
        claim = (
            f"There were about {told.brief(level)} of spawning fish. The danger line is "
            f"{told.limit.figure}, and our aim {told.target.figure}."
        )
    elif told.own:
        claim = f"Its spawning was about {percent(level)} of what it would be with no fishing."
    if not status.carries_over:
        claim = f"Each year brings a new stock. Of every 100 {unit}, {left}."
        ticks = ()  # what is left does not bear on next year
    if not (comparison.reliable or told.own):
        claim = (
            f"The records cannot tell us. A weak guess is {round(100 * level)} left of every 100."
        )
    others = [
        str(round(100 * hypothesis.depletion))
        for hypothesis in status.hypotheses
        if hypothesis != status.hypothesis
    ]
    rival = f"The same records could also mean {' or '.join(others)}." if others else None
    return _slide(
        f"{comparison.fishery.name}: where {status.subject} stood in {status.year}",
        html.P(claim, className="claim"),
        gauge(level, told, ticks),
        html.P(rival),
    )


def _pages(comparison: Comparison, live: int, title: str) -> Iterator[tuple[str, list[int]]]:
    """Titles and places. A live entry that is no option is on every page."""
    extra = [live] * (comparison.entries[live].option.name == YOUR_TURN)
    fixed = [at for at in range(len(comparison.entries)) if at not in extra]
    pages = -(-len(fixed) // _ROWS)
    size = -(-len(fixed) // pages)
    for page in range(pages):
        places = fixed[page * size : (page + 1) * size] + extra
        yield title + f" ({page + 1} of {pages})" * (pages > 1), places


def _by_option(
    comparison: Comparison, live: int, title: str, row: Row, key: str = ""
) -> list[Component]:
    def line(at: int) -> Component:
        entry = comparison.entries[at]
        is_live = entry.option.name == YOUR_TURN
        return html.Li(
            [html.Strong(_name(entry, comparison)), html.Div(row(entry))],
            className="live" * is_live,
        )

    return [
        _slide(heading, html.Ul([line(at) for at in places]), html.P(key, className="key"))
        for heading, places in _pages(comparison, live, title)
    ]


def _name(entry: Entry, comparison: Comparison) -> list[Any]:
    """The slider's row says all that it holds, since it starts from the last setting on Explore."""
    fishery, told = comparison.fishery, comparison.yardstick
    parts = decision_in_words(entry.option.scenario, fishery, plainly=True, yardstick=told)
    holds = [html.Span(listed(parts), className="holds")] * (entry.option.name == YOUR_TURN)
    return [words.name_of(entry.option, fishery, told), *holds]


def _cut(comparison: Comparison, entry: Entry) -> list[Any]:
    if not entry.is_status_quo:
        return [html.P(years.leanest(entry, comparison.fishery))]
    units, effort, catch = comparison.fishery.units, entry.effort.own, entry.catch.own
    fished = f"{amount(effort[0])} {units.effort}".replace(" %", "%")
    landed = catch_in_words(catch[0], comparison.fishery)
    return [html.P(f"{fished}, landing {landed} next year.")]


def _moves_shares(comparison: Comparison) -> bool:
    shares = {entry.option.scenario.allocation for entry in comparison.entries}
    if comparison.yardstick.of_landings and len(comparison.fishery.sectors) > 1:
        return True
    return bool(comparison.status.benchmarks) and len(shares) > 1


def _fleets(comparison: Comparison, entry: Entry) -> list[Any]:
    fishery, (own, usual) = comparison.fishery, (entry.performance, entry.baseline)
    told = comparison.yardstick
    gaps = {
        sector.name: float(told.taken_in(ours).median - told.taken_in(theirs).median)
        for sector, ours, theirs in zip(fishery.sectors, own.sectors, usual.sectors, strict=True)
    }
    least = NOTICED * float(usual.mean_catch.median)

    def change(name: str, gap: float) -> str:
        size = gap_in(rough(abs(gap)), fishery.units.catch)
        if fishery.stocks:  # whose fleets' names are often plural
            return f"{name}: {size} {'more' if gap > 0 else 'less'}"
        return f"{name} {'gains' if gap > 0 else 'loses'} {size}"

    largest = sorted(gaps, key=lambda name: -abs(gaps[name]))[:_FLEETS]
    said = [change(name, gaps[name]) for name in largest if abs(gaps[name]) > least]
    return [html.P("; ".join(said) + "." if said else "No change of note.")]


def _kept_by_sector(comparison: Comparison, entry: Entry) -> dict[str, float]:
    """Where a trip's catch is known."""
    result = entry.performance
    if result.kept_per_trip:
        return {"Everyone": float(result.kept_per_trip.median.mean())}
    found = outings_of(comparison.fishery, comparison.status, result, entry.baseline).values()
    return {e.sector.name: float(e.kept_per_trip.own.mean()) for e in found if e.kept_per_trip}


def _kept(comparison: Comparison, entry: Entry) -> list[Any]:
    said = (f"{name}: {rough(kept)}" for name, kept in _kept_by_sector(comparison, entry).items())
    return [html.P("; ".join(said) or "Not known")]


def _first_catch(comparison: Comparison) -> tuple[str, Row]:
    """In the first year that every option has begun."""
    fishery, dates = comparison.fishery, comparison.entries[0].performance.years
    at = min(max(each.option.scenario.interim_years for each in comparison.entries), len(dates) - 1)

    def catch(entry: Entry) -> Band:
        by_year = comparison.yardstick.taken_by_year(entry.performance)
        return Band(*(edge[at] for edge in vars(by_year).values()))

    def shown(value: float) -> str:
        return catch_in_words(value, fishery)

    title = f"What the fleet {comparison.yardstick.lands} in {dates[at]}"
    return title, _bars(comparison, catch, shown)


def _year_bars(course: Course, longest: float) -> Component:
    bars = [
        html.Span(
            className="loss" if gap < 0 else "", style={"height": f"{abs(gap) / longest / 2:.1%}"}
        )
        for gap in course.gaps
    ]
    return html.Div(bars, className="year-bars", **attributes(aria_hidden="true"))


def _lean(comparison: Comparison) -> Row:
    longest = max(abs(entry.catch.gaps).max() for entry in comparison.entries) or 1

    def row(entry: Entry) -> list[Any]:
        said = years.lean_years(entry.catch) or "Landings are never lower."
        if entry.is_status_quo:
            said = f"No change: {catch_in_words(entry.catch.own[0], comparison.fishery)} next year."
        return [_year_bars(entry.catch, longest), html.P(said)]

    return row


def _pay_years(comparison: Comparison) -> Row:
    courses = [entry.pay for entry in comparison.entries if not entry.is_bought_out]
    longest = max(abs(course.gaps).max() for course in courses) or 1

    def row(entry: Entry) -> list[Any]:
        if entry.is_bought_out:
            return [html.P(f"{years.NO_BOAT}.")]
        worst = years.worst_year(entry.pay, lambda value: years.pay(value, comparison.fishery))
        verdict = "No change" if entry.is_status_quo else years.ahead_again(entry.pay)
        return [
            _year_bars(entry.pay, longest),
            html.P([html.Strong(f"{verdict}."), html.Br(), f" Worst year: {worst}."]),
        ]

    return row


def _summary(comparison: Comparison, live: int) -> list[Component]:
    fishery = comparison.fishery
    taken = comparison.yardstick.taken
    earns = f"{years.a_boat(fishery)} clears a year" if fishery.costs else f"{taken} a year"
    if fishery.has_stock_prices and not fishery.costs:
        earns = "value of landings"
    level = f"{comparison.yardstick.lead or 'Stock'} in {comparison.judged_year}"
    headings = ["Choice", level, earns[0].upper() + earns[1:]]
    headings += ["Against no change", "Its largest costs"]
    columns = range(5) if comparison.status.has_levels else (0, 2, 4)

    def row(entry: Entry) -> list[Any]:
        cost = "; ".join(years.costs_of(entry, comparison, "the danger line")[:2]) or "none of note"
        pay = years.pay(float(entry.mean_pay[0].median), fishery)
        if years.levy(entry.option.scenario, fishery, comparison.boats_today):
            pay += ", before any levy"
        against = "" if entry.is_status_quo else years.ahead_again(entry.pay)
        if entry.is_bought_out:
            pay, against = years.NO_BOAT, ""
        stock = comparison.yardstick.brief(entry.scores["stock"])
        cells = [_name(entry, comparison), stock, pay, against, cost[0].upper() + cost[1:]]
        return [cells[at] for at in columns]

    headings = [headings[at] for at in columns]
    return [
        _slide(title, scrolling(table(headings, [row(comparison.entries[at]) for at in places])))
        for title, places in _pages(comparison, live, "In short")
    ]


def _choice(entry: Entry, comparison: Comparison) -> str:
    scenario, fishery = entry.option.scenario, comparison.fishery
    parts = decision_in_words(
        scenario, fishery, in_full=True, plainly=True, yardstick=comparison.yardstick
    )
    parts += filter(None, [left_to_fish(scenario, fishery, entry.effort.own)])
    parts += filter(None, [what_binds(scenario, comparison.today, entry.performance, fishery)])
    result, counts_boats = entry.performance.money, "boats" in comparison.measures
    if result and result.boats and comparison.boats_today and counts_boats:
        boats = words.shown("boats", float(result.boats.median.min()), comparison)
        is_fewer = years.leaving(entry, comparison)
        today = f" of today's {round(comparison.boats_today):,}" * bool(is_fewer)
        about = "full work for " if is_fewer else "about " * (not scenario.boats)
        parts.append(f"{about}{boats}{today} boats")
    apart = any(
        getattr(scenario, name) != getattr(comparison.today, name)
        for name in words.differing_assumptions(comparison)
    )
    return "; ".join(parts + ["in a different outlook"] * apart)


def _stock_bars(comparison: Comparison) -> Row:
    told = comparison.yardstick
    lines = {"danger": told.limit.level, "aim": told.target.level}
    top = 1.1 * max(lines.values()) if told.in_amounts else 1.0
    shown = lines if comparison.status.carries_over else None
    return _bars(comparison, lambda entry: entry.scores.band("stock"), told.brief, top, shown)


def _pay_bars(comparison: Comparison) -> Row:
    fishery = comparison.fishery
    bars = _bars(comparison, lambda entry: entry.mean_pay[0], lambda x: years.pay(x, fishery))

    def row(entry: Entry) -> list[Any]:
        if entry.is_bought_out:
            return [html.P(f"{years.NO_BOAT}.")]
        if levy := years.before_levy(entry.option.scenario, fishery, comparison.boats_today):
            return [*bars(entry), html.Small(levy)]
        if not years.leaving(entry, comparison) or entry.performance.has_no_boats:
            return bars(entry)
        if (fewer := words.cell("profit_per_boat", entry, comparison)) == bars(entry)[1].children:
            return bars(entry)
        return [*bars(entry), html.Small(f"{fewer} if the spare boats leave")]

    return row


def _bars(
    comparison: Comparison,
    band_of: Callable[[Entry], Band],
    show: Callable[[float], str],
    least_top: float = 1e-9,
    lines: Mapping[str, float] | None = None,
) -> Row:
    bands = [band_of(entry) for entry in comparison.entries]
    low = min(0.0, *(float(band.low) for band in bands))
    high = max(least_top, *(float(band.high) for band in bands))

    def stretch(kind: str, one: Any, other: Any) -> Component:
        left, right = ((float(end) - low) / (high - low) for end in sorted([one, other]))
        return html.Span(
            className=kind, style={"left": f"{left:.1%}", "width": f"{right - left:.1%}"}
        )

    def row(entry: Entry) -> list[Any]:
        band = band_of(entry)
        parts = [
            stretch("could", band.low, band.high),
            stretch("likely" if band.median >= 0 else "likely loss", 0, band.median),
            *(stretch(kind, at, at) for kind, at in (lines or {"nil": 0}).items()),
        ]
        return [html.Div(parts, className="big-bar"), html.B(show(float(band.median)))]

    return row


def _in_ten(measure: str, entry: Entry) -> list[Any]:
    share, noun = entry.scores[measure], _COUNTED.get(measure, "chance")
    shut = round(10 * share)
    text = f"{shut} {noun}{'s' * (shut != 1)} in 10"
    if shut in (0, 10) and share not in (0, 1):
        text = "Under 1 in 10" if shut == 0 else "Over 9 in 10"
    icons = [html.Span("✕" * (n < shut), className="shut" if n < shut else "") for n in range(10)]
    return [html.Div(icons, className="icons", **attributes(aria_hidden="true")), html.B(text)]


def _unsure(comparison: Comparison, upset: str) -> Component:
    status, fishery, scenario = comparison.status, comparison.fishery, comparison.scenario
    doubts = [] if comparison.reliable else ["The records are too weak to decide on these numbers."]
    told = comparison.yardstick
    if told.own and not comparison.reliable:
        doubts = ["These numbers are too far from the assessment's own to decide on."]
    doubts += cautions(status)
    if fishery.stocks:
        doubts += filter(None, [held_note(status)])
        doubts.append("We assume that fleets trade no quota, and that avoiding a stock is free.")
    elif not (status.fitted or told.own):
        doubts.append("The model comes from another study. We have not checked it against records.")
    if len(status.hypotheses) > 1:
        levels = listed([percent(each.depletion) for each in status.hypotheses], "or")
        doubts.append(f"The stock could be at {levels}. The records fit either.")
    elif status.depletion_interval:
        low, high = map(told.brief, status.depletion_interval)
        doubts.append(f"{told.lead or 'The stock'} could be anywhere from {low} to {high}.")
    doubts += filter(
        None, [upset, words.closures_note(comparison), words.put_back_note(comparison)]
    )
    if not status.carries_over:
        doubts.append("The forecast before a season can be well out, either way.")
    if unknown := [region.name for region in fishery.regions if not region.assessed]:
        doubts.append(f"Nobody has measured what fishing does in {listed(unknown)}.")
    if status.priors:
        doubts.append("Some of the answer comes from what we assumed about the stock beforehand.")
    if status.record and not told.own:  # whose record is no doubt, and is for scientists
        doubts.append(status.record)
    if status.gloomier_fit is not None:
        doubts.append(f"This stock's own records point lower, to {percent(status.gloomier_fit)}.")
    if creep := scenario.creep_percent:
        doubts.append(f"We assume that boats get {exact(creep)}% better at catching each year.")
    elif status.has_levels and not fishery.by_catch:
        doubts.append("We assume that boats get no better at catching.")
    if any(entry.performance.bound.get(Bound.F) for entry in comparison.entries):
        doubts.append(
            "A choice to take a set share of the stock is shown as if we knew the stock exactly."
        )
    for name in DISTURBANCES:
        if getattr(scenario, name) != getattr(comparison.today, name):
            doubts.append(f"We assume {lever_in_words(scenario, name, fishery.units)}.")
    if fishery.costs:
        guessed = fishery.costs_basis == "assumed"
        source = "working guesses" if guessed else f"those of {fishery.costs.year}"
        doubts.append(f"Prices and costs are {source}. Yours will differ.")
    doubts.append("Nature has good and bad years, and nobody knows which will come.")
    return _slide(
        "What we are unsure of", html.Ul([html.Li(each) for each in doubts], className="doubts")
    )


def _phones(address: str, has_boats: bool) -> Component:
    code = segno.make(address, error="l").svg_data_uri(border=4, light="white")
    image = html.Img(src=code, alt=f"QR code for {address}", className="qr")
    return _slide(
        "What it means for your own boat" if has_boats else "Try it on your phone",
        image,
        html.P(f"Join the same wi-fi, and scan this or go to {address.split('/')[2]}"),
    )
