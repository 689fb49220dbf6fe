// "My boat". These boxes are not Dash components, so what is typed in them stays in the browser.
(function () {
  const FIRST = ["days_per_boat", "rate", "fuel_per_day"];
  let facts = null;

  const make = (...parts) => window.dash_clientside.dom.make(...parts);
  const digits = (value, most) => value.toLocaleString("en", { maximumSignificantDigits: most });
  const tally = (value) => digits(value, value >= 100 ? 3 : 2);
  const quantile = (list, share) => list.toSorted((a, b) => a - b)[Math.floor(share * list.length)];

  // As models/basics/figures.py writes money.
  function cash(value) {
    const size = Number(Math.abs(value).toPrecision(2));
    const [scale, mark] = size >= 1e9 ? [1e9, "bn"] : size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
    return `${value < 0 ? "−" : ""}${facts.currency}${digits(size / scale, 2)}${mark}`;
  }

  function remembered(typed) {
    const key = `trynet-boat-${facts.fishery}`;
    try {
      if (typed) localStorage.setItem(key, JSON.stringify(typed));
      return JSON.parse(localStorage.getItem(key)) ?? {};
    } catch {
      return {}; // storage is switched off
    }
  }

  const kept = (boat) => 1 - boat.crew / 100;
  const daily = (boat) => boat.fuel_per_day + boat.other_per_day - boat.byproduct_per_day * kept(boat);

  // As in models/economics/prices.py. `fetches` is the price by then, over the stated one.
  function breakEven(boat, fixed, fetches) {
    const margin = boat.price * fetches * kept(boat) - boat.per_weight;
    return margin > 0 ? Math.max(daily(boat) + fixed / boat.days_per_boat, 0) / margin : Infinity;
  }

  // The average boat's year, moved by each of this boat's differences from it.
  function profitOf(boat, usual, [days, landed, revenue, margin, fixed]) {
    const power = usual.rate ? boat.rate / usual.rate : 1;
    const earned = revenue * (power * (usual.price ? boat.price / usual.price : 1) * kept(boat) - kept(usual));
    const spent = landed * (power * boat.per_weight - usual.per_weight) + days * (daily(boat) - daily(usual));
    return (boat.days_per_boat / usual.days_per_boat) * (margin + earned - spent) - (fixed + boat.fixed_per_boat - usual.fixed_per_boat);
  }

  // As models/evaluation/course.py and components/words/years.py have them.
  function course(own, beside) {
    const size = Math.max(...[...own, ...beside].map(Math.abs));
    const gaps = own.map((value, at) => (Math.abs(value - beside[at]) > facts.noticed * size ? value - beside[at] : 0));
    const [lastBehind, lastAhead] = [gaps.findLastIndex((gap) => gap < 0), gaps.findLastIndex((gap) => gap > 0)];
    const ranked = lastBehind < 0 ? own : gaps;
    const ahead = gaps.findIndex((gap, at) => at > lastBehind && gap > 0);
    const year = (at) => facts.firstYear + at;
    let words = `Still behind in ${year(own.length - 1)}`;
    if (lastBehind < 0) words = lastAhead < 0 ? "Level throughout" : "Never behind";
    else if (ahead >= 0) words = `Ahead from ${year(ahead)}`;
    else if (lastBehind < own.length - 1) words = `Level from ${year(lastBehind + 1)}`;
    else if (lastAhead >= 0) words = `Ahead until ${year(lastAhead)}, then behind`;
    return { worst: ranked.indexOf(Math.min(...ranked)), isBehind: lastBehind >= 0, words };
  }

  function optionCard([name, at, besideAt, remark], boat, usual, berth) {
    const profits = (run) => facts.runs[run][berth].years.map((futures) => futures.map((each) => profitOf(boat, usual, each)));
    const [all, besides] = [profits(at), profits(besideAt)];
    const [own, beside] = [all, besides].map((years) => years.map((each) => quantile(each, 0.5)));
    const { worst, isBehind, words } = course(own, beside);
    const days = facts.runs[at][berth].days.map((each) => (each * boat.days_per_boat) / usual.days_per_boat);
    const fewest = Math.min(...days);
    const fewer = fewest < 0.95 * days[0] ? `; ${tally(fewest)} in ${facts.firstYear + days.findIndex((each) => each <= 1.001 * fewest)}` : "";
    const fact = (label, value, more = "") => make("div", {}, make("dt", {}, label), make("dd", {}, value, make("small", {}, more)));
    const first = make(
      "dl",
      {},
      fact(`In ${facts.firstYear}`, tally(days[0]), facts.units.effort + fewer),
      fact(`Worst year: ${facts.firstYear + worst}`, cash(own[worst]), isBehind ? `cleared, against ${cash(beside[worst])}` : "cleared"),
      at === besideAt ? fact("Today's rules", "No change") : fact("Against no change", words),
    );
    const row = (tag, heading, ...rest) => make("tr", {}, make("th", { scope: tag === "th" ? "col" : "row" }, heading), ...rest.map((text) => make(tag, {}, text)));
    const rows = own.map((middle, year) => row("td", facts.firstYear + year, tally(days[year]), cash(middle), `${cash(quantile(all[year], 0.1))} to ${cash(quantile(all[year], 0.9))}`, cash(beside[year])));
    const table = make("table", { className: "figures" }, make("thead", {}, row("th", "Year", "You fish", "You clear", "8 times in 10", "No change")), make("tbody", {}, ...rows));
    const later = make("details", { className: "fold" }, make("summary", { ariaLabel: `Year by year: ${name}` }, "Year by year"), table);
    return make("section", { className: "card boat-option" }, make("h2", {}, name), first, remark && make("p", {}, `${remark}.`), later);
  }

  function results(boat, usual, berth) {
    const [all, variable] = [boat.fixed_per_boat, 0].map((fixed, at) => breakEven(boat, fixed, facts.fetches[at]));
    const verdict = Number.isFinite(all + variable)
      ? `You break even at ${tally(all)} ${facts.units.rate}, if you fish as much as now. A day covers its own costs at ${tally(variable)} ${facts.units.rate}.`
      : "No catch rate pays at that price.";
    const note = `Each figure is the middle of many simulated futures, and is what is left after the crew and all costs. Your boat shares any cut with all of today's boats, and keeps its days in a buy-back.${facts.berths[berth].zone ? " It stays in port while its zone is shut." : ""}`;
    const cards = facts.options.map((option) => optionCard(option, boat, usual, berth));
    return [make("div", { className: "boat-options" }, ...cards), make("p", {}, make("strong", {}, verdict)), make("p", { className: "caption" }, note)];
  }

  // A blank box takes the fleet's average, which it shows in grey.
  function update(holder) {
    const [boat, usual, typed, wrong] = [{}, {}, {}, []];
    for (const list of holder.querySelectorAll("select")) typed[list.name] = list.value;
    const berth = facts.berths.findIndex((each) => ["sector", "zone"].every((key) => each[key] === (typed[key] ?? each[key])));
    const { costs, hulls } = facts.berths[berth];
    const hull = hulls.find((each) => each.name === typed.size);
    for (const [key, label] of facts.fields) {
      usual[key] = costs[key];
      const offered = hull?.costs[key] ?? costs[key] * (key === "rate" ? (hull?.power ?? 1) : 1);
      const box = holder.querySelector(`[data-cost="${key}"]`);
      box.placeholder = offered.toLocaleString("en", { maximumFractionDigits: offered >= 20 && key !== "price" ? 0 : 2 });
      typed[key] = box.value;
      boat[key] = box.value.trim() ? window.dash_clientside.numbers.read(box.value) : offered;
      const fits = boat[key] >= 0 && boat[key] < (key === "crew" ? 100 : 1e12) && (key !== "days_per_boat" || boat[key] > 0);
      box.ariaInvalid = !fits;
      if (!fits) wrong.push(label);
    }
    remembered(typed);
    const complaint = () => [make("p", { className: "notice", role: "alert" }, `Check “${wrong[0]}”: type a plain number, such as 12.5.`)];
    holder.lastChild.replaceChildren(...(wrong.length ? complaint() : results(boat, usual, berth)));
  }

  function form() {
    const boxes = (fields) =>
      fields.map(([key, label]) => {
        const box = make("input", { inputMode: "decimal", autocomplete: "off", value: remembered()[key] ?? "" });
        box.dataset.cost = key;
        return make("label", {}, label, box);
      });
    const lists = ["sector", "zone", "size"].flatMap((name) => {
      const sizes = ["", ...facts.berths[0].hulls.map((each) => each.name)];
      const choices = name === "size" ? sizes : [...new Set(facts.berths.map((each) => each[name]))];
      const options = choices.map((value) => make("option", { value, selected: value === remembered()[name] }, value || (name === "size" ? "Average" : "All of them")));
      return choices.length > 1 ? [make("label", {}, `My ${name}`, make("select", { name }, ...options))] : [];
    });
    const rest = make("div", { className: "fields own-boxes" }, ...lists, ...boxes(facts.fields.filter(([key]) => !FIRST.includes(key))));
    return [
      make("div", { className: "own-boxes first-three" }, ...boxes(FIRST.map((key) => facts.fields.find(([own]) => own === key)))),
      make("details", { className: "fold" }, make("summary", {}, "More about my boat"), rest),
    ];
  }

  document.addEventListener("painted", () => {
    const [holder, source] = [document.getElementById("my-boat"), document.querySelector("[data-boat]")];
    if (!holder || !source) return;
    facts = JSON.parse(source.dataset.boat);
    if (!holder.firstChild) holder.append(...form(), make("div", { className: "stack" }));
    holder.oninput = () => update(holder);
    update(holder);
  });
})();
