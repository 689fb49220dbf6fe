// "My boat". These boxes are not Dash components, so what is typed in them stays in the browser.
(() => {
  const { tally, quantile, breakEven, profitOf, course } = BoatSums;
  let facts = null;

  const cash = (value) => BoatSums.money(value, facts.currency);

  function remembered(typed) {
    const key = `trynet-boat-${document.getElementById("my-boat").dataset.keptAs}`;
    try {
      if (typed) localStorage.setItem(key, JSON.stringify(typed));
      return JSON.parse(localStorage.getItem(key)) ?? {};
    } catch {
      return {}; // storage is switched off
    }
  }

  // Figures are remembered with English marks, or a change of language would read 1,250 as 1.25.
  const withOtherMarks = (figure) => (Language.spoken().decimal === "," ? figure.replace(/[.,]/g, (mark) => (mark === "." ? "," : ".")) : figure);

  const fact = (label, value, ...more) => make("div", {}, make("dt", {}, label), make("dd", {}, value, make("small", {}, ...more)));

  const middles = () => say("Each figure is the middle of many simulated futures.");

  // A sum in a sentence is kept on one line.
  function withSum(sentence, sum) {
    const [before, after] = sentence.split(sum);
    return [before, make("span", { className: "whole" }, sum), after];
  }

  function firstYear(days) {
    const [fewest, { effort }] = [Math.min(...days), facts.units];
    const shown = (level) => (facts.byCatch ? `${tally(level)} ${effort}` : tally(level));
    // Translators: under a weight of fish.
    let under = facts.byCatch ? say("landed") : effort;
    const year = facts.firstYear + days.findIndex((each) => each <= 1.001 * fewest);
    // Translators: under a figure. {unit} is "boat-days", or "landed".
    if (fewest < 0.95 * days[0]) under = say("{unit}, falling to {figure} in {year}", { unit: under, figure: shown(fewest), year });
    return fact(say("In {year}", { year: facts.firstYear }), shown(days[0]), under);
  }

  // A sector that has no costs is shown its trips and what they keep.
  function outingCards(sector) {
    const cards = facts.outings[sector].map((own, at) =>
      make("section", { className: "card boat-option" }, make("h2", {}, facts.options[at][0]), make("dl", {}, ...own.map(([label, value, under]) => fact(label, value, under)))));
    return [make("div", { className: "boat-options" }, ...cards), make("p", { className: "caption" }, facts.note ?? middles())];
  }

  function optionCard([name, at, besideAt, remark, levy], stop, boat, usual, berth) {
    const card = (...parts) => make("section", { className: "card boat-option" }, make("h2", {}, name), ...parts);
    if (at === null) return card(make("p", {}, say("No boat is left fishing.")));
    const profits = (run, paid) => facts.runs[run][berth].years.map((futures) => futures.map((each) => profitOf({ ...boat, levy: paid }, { ...usual, levy: paid }, each)));
    const [all, besides] = [profits(at, levy), profits(besideAt, 0)];
    const [own, beside] = [all, besides].map((years) => years.map((each) => quantile(each, 0.5)));
    const { lowest, worst, differs, words } = course(own, beside, facts.firstYear, facts.noticed);
    const days = facts.runs[at][berth].days.map((each) => (each * boat.days_per_boat) / usual.days_per_boat);
    const usually = cash(beside[worst]);
    // Translators: under a sum of money, which is what is left after all costs.
    const cleared = differs ? withSum(say("cleared, against {usual}", { usual: usually }), usually) : [say("cleared")];
    const first = make(
      "dl",
      {},
      firstYear(days),
      fact(say("Worst year: {year}", { year: facts.firstYear + worst }), cash(lowest), ...cleared),
      at === besideAt ? fact(say("Today's rules"), say("No change")) : fact(say("Against no change"), words),
    );
    const row = (tag, heading, ...rest) => make("tr", {}, make("th", { scope: tag === "th" ? "col" : "row" }, heading), ...rest.map((text) => make(tag, {}, text)));
    const span = (futures) => say("{low} to {high}", { low: cash(quantile(futures, 0.1)), high: cash(quantile(futures, 0.9)) });
    const rows = own.map((middle, year) => row("td", facts.firstYear + year, tally(days[year]), cash(middle), span(all[year]), cash(beside[year])));
    // Translators: the headings of a table. "You fish" is over days, and "You clear" over profit.
    const headings = [say("Year"), facts.byCatch ? say("You land") : say("You fish"), say("You clear"), say("8 times in 10"), say("No change")];
    const table = make("table", { className: "figures" }, make("thead", {}, row("th", ...headings)), make("tbody", {}, ...rows));
    const title = say("Year by year");
    const later = make("details", { className: "fold" }, make("summary", { ariaLabel: `${title}: ${name}` }, title), table);
    return card(stop ? make("p", { className: "stop" }, stop) : "", first, remark && make("p", {}, `${remark}.`), later);
  }

  function results(boat, usual, berth) {
    const [all, variable] = [boat.fixed_per_boat, 0].map((fixed, at) => breakEven({ ...boat, levy: facts.levy }, fixed, facts.fetches[at] * facts.berths[berth].landed));
    const rates = { rate: tally(all), least: tally(variable), unit: facts.units.rate };
    let verdict = say("You break even at {rate} {unit}, if you fish as much as now. A day covers its own costs at {least} {unit}.", rates);
    const share = Language.percent(tally((100 * all) / boat.rate));
    if (facts.byCatch) verdict = say("You break even with the stock at {share} of today's, if you fish as hard as now.", { share });
    if (!Number.isFinite(all + variable)) verdict = say("No catch pays at that price.");
    const note = [
      middles(),
      say("Money is what is left after the crew and all costs. Your boat shares any cut with all of today's boats."),
      facts.byCatch ? say("It keeps its share in a buy-back.") : say("It keeps its days in a buy-back."),
      facts.berths[berth].zone && say("It stays in port while its zone is shut."),
    ].join(" ");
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
      box.placeholder = Language.number(offered, { maximumFractionDigits: offered >= 20 && key !== "price" ? 0 : 2 });
      boat[key] = box.value.trim() ? Numbers.read(box.value) : offered;
      const fits = boat[key] >= 0 && boat[key] < (key === "crew" ? 100 : 1e12) && (key !== "days_per_boat" || boat[key] > 0);
      box.ariaInvalid = !fits;
      typed[key] = fits && box.value.trim() ? String(boat[key]) : withOtherMarks(box.value);
      if (!fits) wrong.push(label);
    }
    remembered(typed);
    const complaint = () => [make("p", { className: "notice", role: "alert" }, say("Check “{label}”: type a plain number, such as {example}.", { label: wrong[0], example: Language.number(12.5) }))];
    holder.lastChild.replaceChildren(...(wrong.length ? complaint() : results(boat, usual, berth)));
  }

  function form() {
    const boxes = (fields) =>
      fields.map(([key, label]) => {
        const box = decimalBox({ value: withOtherMarks(remembered()[key] ?? "") });
        box.dataset.cost = key;
        return make("label", {}, label, box);
      });
    // Translators: "My size" is that of the boat.
    const labels = { sector: say("My sector"), zone: say("My zone"), size: say("My size") };
    const lists = ["sector", "zone", "size"].flatMap((name) => {
      const sizes = ["", ...(facts.berths[0]?.hulls ?? []).map((each) => each.name)];
      const choices = name === "size" ? sizes : [...new Set(facts.berths.map((each) => each[name])), ...(name === "sector" ? Object.keys(facts.outings) : [])];
      const options = choices.map((value) => make("option", { value, selected: value === remembered()[name] }, value || (name === "size" ? say("Average") : say("All of them"))));
      const isFleet = name === "sector" && facts.ofFleets;
      return choices.length > 1 || isFleet ? [make("label", {}, isFleet ? say("My fleet") : labels[name], make("select", { name }, ...options))] : [];
    });
    // Fleets that hold their own shares fare so differently that it is the first thing to ask.
    const fleet = facts.sectorFirst && lists[0]?.querySelector("[name=sector]") ? [make("div", { className: "own-boxes first-three" }, lists.shift())] : [];
    if (!facts.berths.length) return fleet;
    const rest = make("div", { className: "fields own-boxes" }, ...lists, ...boxes(facts.fields.filter(([key]) => !facts.first.includes(key))));
    return [
      ...fleet,
      make("div", { className: "own-boxes first-three" }, ...boxes(facts.first.map((key) => facts.fields.find(([own]) => own === key)))),
      make("details", { className: "fold" }, make("summary", {}, say("More about my boat")), rest),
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
