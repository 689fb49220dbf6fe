// "My boat". These boxes are not Dash components, so what is typed in them stays in the browser.
(() => {
  const { tally, quantile, breakEven, profitOf, course } = BoatSums;
  let facts = null;

  const cash = (value) => BoatSums.money(value, facts.currency);

  function remembered(typed) {
    const key = `trynet-boat-${facts.fishery}`;
    try {
      if (typed) localStorage.setItem(key, JSON.stringify(typed));
      return JSON.parse(localStorage.getItem(key)) ?? {};
    } catch {
      return {}; // storage is switched off
    }
  }

  const fact = (label, value, ...more) => make("div", {}, make("dt", {}, label), make("dd", {}, value, make("small", {}, ...more)));

  // A sector that has no costs is shown its trips and what they keep.
  function outingCards(sector) {
    const cards = facts.outings[sector].map((own, at) =>
      make("section", { className: "card boat-option" }, make("h2", {}, facts.options[at][0]), make("dl", {}, ...own.map(([label, value, under]) => fact(label, value, under)))));
    return [make("div", { className: "boat-options" }, ...cards), make("p", { className: "caption" }, facts.note ?? "Each figure is the middle of many simulated futures.")];
  }

  function optionCard([name, at, besideAt, remark, levy], stop, boat, usual, berth) {
    const card = (...parts) => make("section", { className: "card boat-option" }, make("h2", {}, name), ...parts);
    if (at === null) return card(make("p", {}, "No boat is left fishing."));
    const profits = (run, paid) => facts.runs[run][berth].years.map((futures) => futures.map((each) => profitOf({ ...boat, levy: paid }, { ...usual, levy: paid }, each)));
    const [all, besides] = [profits(at, levy), profits(besideAt, 0)];
    const [own, beside] = [all, besides].map((years) => years.map((each) => quantile(each, 0.5)));
    const { lowest, worst, differs, words } = course(own, beside, facts.firstYear, facts.noticed);
    const days = facts.runs[at][berth].days.map((each) => (each * boat.days_per_boat) / usual.days_per_boat);
    const fewest = Math.min(...days);
    const [unit, under] = facts.byCatch ? [` ${facts.units.effort}`, "landed"] : ["", facts.units.effort];
    const fewer = fewest < 0.95 * days[0] ? `, falling to ${tally(fewest)}${unit} in ${facts.firstYear + days.findIndex((each) => each <= 1.001 * fewest)}` : "";
    const first = make(
      "dl",
      {},
      fact(`In ${facts.firstYear}`, tally(days[0]) + unit, under + fewer),
      fact(`Worst year: ${facts.firstYear + worst}`, cash(lowest), "cleared", ...(differs ? [", against ", make("span", { className: "whole" }, cash(beside[worst]))] : [])),
      at === besideAt ? fact("Today's rules", "No change") : fact("Against no change", words),
    );
    const row = (tag, heading, ...rest) => make("tr", {}, make("th", { scope: tag === "th" ? "col" : "row" }, heading), ...rest.map((text) => make(tag, {}, text)));
    const rows = own.map((middle, year) => row("td", facts.firstYear + year, tally(days[year]), cash(middle), `${cash(quantile(all[year], 0.1))} to ${cash(quantile(all[year], 0.9))}`, cash(beside[year])));
    const table = make("table", { className: "figures" }, make("thead", {}, row("th", "Year", facts.byCatch ? "You land" : "You fish", "You clear", "8 times in 10", "No change")), make("tbody", {}, ...rows));
    const later = make("details", { className: "fold" }, make("summary", { ariaLabel: `Year by year: ${name}` }, "Year by year"), table);
    return card(stop ? make("p", { className: "stop" }, stop) : "", first, remark && make("p", {}, `${remark}.`), later);
  }

  function results(boat, usual, berth) {
    const [all, variable] = [boat.fixed_per_boat, 0].map((fixed, at) => breakEven({ ...boat, levy: facts.levy }, fixed, facts.fetches[at] * facts.berths[berth].landed));
    let verdict = `You break even at ${tally(all)} ${facts.units.rate}, if you fish as much as now. A day covers its own costs at ${tally(variable)} ${facts.units.rate}.`;
    if (facts.byCatch) verdict = `You break even with the stock at ${tally((100 * all) / boat.rate)}% of today's, if you fish as hard as now.`;
    if (!Number.isFinite(all + variable)) verdict = "No catch pays at that price.";
    const note = `Each figure is the middle of many simulated futures, and is what is left after the crew and all costs. Your boat shares any cut with all of today's boats, and keeps its ${facts.byCatch ? "share" : "days"} in a buy-back.${facts.berths[berth].zone ? " It stays in port while its zone is shut." : ""}`;
    const cards = facts.options.map((option, at) => optionCard(option, facts.stops[at]?.[facts.berths[berth].sector], boat, usual, berth));
    return [make("div", { className: "boat-options" }, ...cards), make("p", {}, make("strong", {}, verdict)), make("p", { className: "caption" }, note)];
  }

  // A blank box takes the fleet's average, which it shows in grey.
  function update(holder) {
    const [boat, usual, wrong] = [{}, {}, []];
    const typed = Object.fromEntries([...holder.querySelectorAll("select")].map((list) => [list.name, list.value]));
    const hasNoCosts = Object.hasOwn(facts.outings, typed.sector);
    holder.classList.toggle("no-costs", hasNoCosts);
    if (hasNoCosts) {
      remembered({ ...remembered(), ...typed });
      return holder.lastChild.replaceChildren(...outingCards(typed.sector));
    }
    const berth = facts.berths.findIndex((each) => ["sector", "zone"].every((key) => each[key] === (typed[key] ?? each[key])));
    const { costs, hulls } = facts.berths[berth];
    for (const each of [boat, usual]) Object.assign(each, costs);
    const hull = hulls.find((each) => each.name === typed.size);
    for (const [key, label] of facts.fields) {
      const offered = hull?.costs[key] ?? costs[key] * (key === "rate" ? (hull?.power ?? 1) : 1);
      const box = holder.querySelector(`[data-cost="${key}"]`);
      box.placeholder = offered.toLocaleString("en", { maximumFractionDigits: offered >= 20 && key !== "price" ? 0 : 2 });
      typed[key] = box.value;
      boat[key] = box.value.trim() ? Numbers.read(box.value) : offered;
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
        const box = decimalBox({ value: remembered()[key] ?? "" });
        box.dataset.cost = key;
        return make("label", {}, label, box);
      });
    const lists = ["sector", "zone", "size"].flatMap((name) => {
      const sizes = ["", ...(facts.berths[0]?.hulls ?? []).map((each) => each.name)];
      const choices = name === "size" ? sizes : [...new Set(facts.berths.map((each) => each[name])), ...(name === "sector" ? Object.keys(facts.outings) : [])];
      const options = choices.map((value) => make("option", { value, selected: value === remembered()[name] }, value || (name === "size" ? "Average" : "All of them")));
      const isFleet = name === "sector" && facts.ofFleets;
      return choices.length > 1 || isFleet ? [make("label", {}, `My ${isFleet ? "fleet" : name}`, make("select", { name }, ...options))] : [];
    });
    // Fleets that hold their own shares fare so differently that it is the first thing to ask.
    const fleet = facts.sectorFirst && lists[0]?.querySelector("[name=sector]") ? [make("div", { className: "own-boxes first-three" }, lists.shift())] : [];
    if (!facts.berths.length) return fleet;
    const rest = make("div", { className: "fields own-boxes" }, ...lists, ...boxes(facts.fields.filter(([key]) => !facts.first.includes(key))));
    return [
      ...fleet,
      make("div", { className: "own-boxes first-three" }, ...boxes(facts.first.map((key) => facts.fields.find(([own]) => own === key)))),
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
