// "My boat". These boxes are not Dash components, so what is typed in them stays in the browser.
(function () {
  let facts = null;

  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const digits = (value, most) => value.toLocaleString("en", { maximumSignificantDigits: most });
  const cash = (value) => `${value < 0 ? "−" : ""}${facts.currency}${digits(Math.abs(value), 2)}`;
  const quantile = (list, share) => list.toSorted((a, b) => a - b)[Math.round(share * (list.length - 1))];

  function remembered(typed) {
    const key = `trynet-boat-${facts.fishery}`;
    try {
      if (typed) localStorage.setItem(key, JSON.stringify(typed));
      return JSON.parse(localStorage.getItem(key)) ?? {};
    } catch {
      return {}; // storage is switched off
    }
  }

  // The same sums as models/economics/profit.py and prices.py, for one boat.
  function books(boat) {
    const kept = 1 - boat.crew / 100;
    const daily = boat.fuel_per_day + boat.other_per_day - boat.byproduct_per_day * kept;
    const margin = boat.price * kept - boat.per_weight;
    return {
      breakEven: (fixed) => (margin > 0 ? Math.max(daily + fixed / boat.days_per_boat, 0) / margin : Infinity),
      profit: (fished, landed, valued, fuelled) => {
        const spent = landed * boat.per_weight + fished * daily + (fuelled - fished) * boat.fuel_per_day;
        return boat.days_per_boat * (valued * boat.price * kept - spent) - boat.fixed_per_boat;
      },
    };
  }

  function row(tag, first, ...rest) {
    return make("tr", {}, make("th", { scope: tag === "th" ? "col" : "row" }, first), ...rest.map((text) => make(tag, {}, text)));
  }

  function results(boat, berth) {
    const { breakEven, profit } = books(boat);
    const rate = (fixed) => `${digits(breakEven(fixed), 3)} ${facts.units.rate}`;
    const verdict = Number.isFinite(breakEven(0))
      ? `You break even at ${rate(boat.fixed_per_boat)}. A day covers its own costs at ${rate(0)}.`
      : "No catch rate pays at that price.";
    const rows = facts.options.map(([name, byBerth]) => {
      const [fished, usual, usuallyValued, fuelled] = byBerth[berth];
      const [landed, valued] = [usual, usuallyValued].map((each) => each.map((weight) => weight * boat.power));
      if (!fished.some(Boolean)) return row("td", name, "0", "", cash(-boat.fixed_per_boat), "");
      const profits = fished.map((share, at) => profit(share, landed[at], valued[at], fuelled[at]));
      const rates = fished.flatMap((share, at) => (share ? [landed[at] / share] : []));
      const days = boat.days_per_boat * quantile(fished, 0.5);
      const range = `${cash(quantile(profits, 0.1))} to ${cash(quantile(profits, 0.9))}`;
      return row("td", name, digits(days, 3), digits(quantile(rates, 0.5), 3), cash(quantile(profits, 0.5)), range);
    });
    const heading = row("th", "Option", `Fished, ${facts.units.effort}`, `Catch rate, ${facts.units.rate}`, "You clear a year", "8 futures in 10");
    const table = make("table", { className: "figures" }, make("thead", {}, heading), make("tbody", {}, ...rows));
    const note = `Averages over ${facts.years} years, from ${facts.options[0][1][berth][0].length.toLocaleString("en")} futures at today's costs, for a boat that catches as well as the average one of its size. Your boat shares any cut with all of today's boats, and keeps its days in a buy-back.${facts.berths[berth].zone ? " It stays in port while its zone is shut." : ""}`;
    return [make("p", {}, make("strong", {}, verdict)), make("div", { className: "scrolls", tabIndex: 0 }, table), make("p", { className: "caption" }, note)];
  }

  // A blank box takes the fleet's average, which it shows in grey.
  function update(holder) {
    const [boat, typed, wrong] = [{}, {}, []];
    for (const list of holder.querySelectorAll("select")) typed[list.name] = list.value;
    const berth = facts.berths.findIndex((each) => ["sector", "zone"].every((key) => each[key] === (typed[key] ?? each[key])));
    const hull = facts.berths[berth].hulls.find((each) => each.name === typed.size);
    boat.power = hull?.power ?? 1;
    for (const [key, label, average] of facts.fields) {
      const usual = hull?.costs[key] ?? facts.berths[berth].costs[key] ?? average;
      const box = holder.querySelector(`[data-cost="${key}"]`);
      box.placeholder = usual.toLocaleString("en");
      typed[key] = box.value;
      boat[key] = box.value.trim() ? window.dash_clientside.numbers.read(box.value) : usual;
      const fits = boat[key] >= 0 && boat[key] < (key === "crew" ? 100 : 1e12) && (key !== "days_per_boat" || boat[key] > 0);
      box.ariaInvalid = !fits;
      if (!fits) wrong.push(label);
    }
    remembered(typed);
    const complaint = () => [make("p", { className: "notice", role: "alert" }, `Check “${wrong[0]}”: type a plain number, such as 12.5.`)];
    holder.lastChild.replaceChildren(...(wrong.length ? complaint() : results(boat, berth)));
  }

  document.addEventListener("painted", () => {
    const [holder, source] = [document.getElementById("my-boat"), document.querySelector("[data-boat]")];
    if (!holder || !source) return;
    facts = JSON.parse(source.dataset.boat);
    if (!holder.firstChild) {
      const boxes = facts.fields.map(([key, label]) => {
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
      holder.append(make("div", { className: "fields own-boxes" }, ...lists, ...boxes), make("div", { className: "stack" }));
      holder.oninput = () => update(holder);
    }
    update(holder);
  });
})();
