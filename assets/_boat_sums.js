// The sums of "My boat", which touch no page. tests/test_boat_sums.py holds each to its Python.
const BoatSums = (() => {
  const digits = (value, most) => value.toLocaleString("en", { maximumSignificantDigits: most });
  const tally = (value) => digits(value, value >= 100 ? 3 : 2);
  const quantile = (list, share) => Float64Array.from(list).sort()[Math.floor(share * list.length)];

  // As models/basics/figures.py writes money.
  function money(value, currency) {
    const size = Number(Math.abs(value).toPrecision(2));
    const [scale, mark] = size >= 1e9 ? [1e9, "bn"] : size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
    return `${value < 0 ? "−" : ""}${currency}${digits(size / scale, 2)}${mark}`;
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
    let words = `Still behind in ${year(own.length - 1)}`;
    if (lastBehind < 0) words = lastAhead < 0 ? "Level throughout" : "Never behind";
    else if (ahead >= 0) words = `Ahead from ${year(ahead)}`;
    else if (lastBehind < own.length - 1) words = `Level from ${year(lastBehind + 1)}`;
    else if (gaps.find(Boolean) > 0) words = `Ahead until ${year(lastAhead)}, then behind`;
    return { lowest, worst, differs: gaps[worst] !== 0, words };
  }

  return Object.freeze({ tally, quantile, money, breakEven, profitOf, course });
})();
