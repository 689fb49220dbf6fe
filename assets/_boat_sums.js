// The sums of "My boat", which touch no page. tests/test_boat_sums.py holds each to its Python.
const BoatSums = (() => {
  const digits = (value, most) => Language.number(value, { maximumSignificantDigits: most });
  const tally = (value) => digits(value, value >= 100 ? 3 : 2);
  const quantile = (list, share) => Float64Array.from(list).sort()[Math.floor(share * list.length)];

  // As models/basics/figures.py writes money.
  function money(value, currency) {
    const size = Number(Math.abs(value).toPrecision(2));
    let figure = digits(size, 2);
    if (size >= 1e9) figure = say("{figure}bn", { figure: digits(size / 1e9, 2) });
    else if (size >= 1e6) figure = say("{figure}M", { figure: digits(size / 1e6, 2) });
    else if (size >= 1e4) figure = say("{figure}k", { figure: digits(size / 1e3, 2) });
    return (value < 0 ? "−" : "") + Language.money(figure, currency);
  }

  const kept = (boat) => 1 - boat.crew / 100;
  const keptOfCatch = (boat) => kept(boat) - (boat.levy ?? 0) / 100;
  const daily = (boat) => boat.fuel_per_day + boat.other_per_day - boat.byproduct_per_day * kept(boat);

  // As in models/economics/prices.py. `fetches` is the price by then, over the stated one.
  function breakEven(boat, fixed, fetches) {
    const margin = boat.price * fetches * keptOfCatch(boat) - boat.per_weight;
    return margin > 0 ? Math.max(daily(boat) + fixed / boat.days_per_boat, 0) / margin : Infinity;
  }

  // The average boat's year, moved by each of this boat's differences from it.
  function profitOf(boat, usual, [days, landed, revenue, margin, fixed]) {
    const power = usual.rate ? boat.rate / usual.rate : 1;
    const earned = revenue * (power * (usual.price ? boat.price / usual.price : 1) * keptOfCatch(boat) - keptOfCatch(usual));
    const spent = landed * (power * boat.per_weight - usual.per_weight) + days * (daily(boat) - daily(usual));
    return (boat.days_per_boat / usual.days_per_boat) * (margin + earned - spent) - (fixed + boat.fixed_per_boat - usual.fixed_per_boat);
  }

  // As models/evaluation/course.py and components/words/years.py have them.
  function course(own, beside, firstYear, noticed) {
    const size = Math.max(...[...own, ...beside].map(Math.abs));
    const gaps = own.map((value, at) => (Math.abs(value - beside[at]) > noticed * size ? value - beside[at] : 0));
    const [lastBehind, lastAhead] = [gaps.findLastIndex((gap) => gap < 0), gaps.findLastIndex((gap) => gap > 0)];
    const lowest = Math.min(...own);
    const worst = own.findIndex((value) => value - lowest <= 1e-4 * Math.abs(lowest));
    const ahead = gaps.findIndex((gap, at) => at > lastBehind && gap > 0);
    const year = (at) => firstYear + at;
    let words = say("Still behind in {year}", { year: year(own.length - 1) });
    if (lastBehind < 0) words = lastAhead < 0 ? say("Level throughout") : say("Never behind");
    else if (ahead >= 0) words = say("Ahead from {year}", { year: year(ahead) });
    else if (lastBehind < own.length - 1) words = say("Level from {year}", { year: year(lastBehind + 1) });
    else if (gaps.find(Boolean) > 0) words = say("Ahead until {year}, then behind", { year: year(lastAhead) });
    return { lowest, worst, differs: gaps[worst] !== 0, words };
  }

  return Object.freeze({ tally, quantile, money, breakEven, profitOf, course });
})();
