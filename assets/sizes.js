// The levers on sizes and bags, for all sectors or for each. components/controls/sizes.py says which apply.
(() => {
  const MOST_PRICES = 12;
  const OF_TRIPS = ["catch_per_trip", "empty_trips_percent"];

  let facts = null;
  const waiting = new Map(); // sector -> the bag limit that was typed before a trip's catch was known

  const levelOf = (lever, sector) => BySector.schedule(lever, sector).at(-1)[1];
  const set = (lever, sector, level) => Levers.set({ [lever]: BySector.valueWith(lever, [sector], [[0, level]]) });
  const knowsTrips = (sector) => sector in facts.trips || levelOf("catch_per_trip", sector) !== null;
  const hasBag = (sector) => waiting.has(sector) || BySector.schedule("bag_limit", sector).some(([, level]) => level !== null);
  const differs = (lever) => new Set(facts.sectors.map(([id]) => String(BySector.schedule(lever, id)))).size > 1;

  function take(lever, sector, level) {
    if (lever === "bag_limit") waiting.delete(sector);
    if (lever === "bag_limit" && level !== null && !knowsTrips(sector)) waiting.set(sector, level);
    else if (lever === "catch_per_trip") takeTrips(sector, level);
    else set(lever, sector, level);
    show();
  }

  // A bag limit can be used only while the catch on a trip is known.
  function takeTrips(sector, mean) {
    const bag = waiting.get(sector) ?? levelOf("bag_limit", sector);
    const isKnown = mean !== null || sector in facts.trips;
    const settings = { catch_per_trip: BySector.valueWith("catch_per_trip", [sector], [[0, mean]]) };
    if (waiting.delete(sector) || !isKnown) settings.bag_limit = BySector.valueWith("bag_limit", [sector], [[0, isKnown ? bag : null]]);
    if (!isKnown && bag !== null) waiting.set(sector, bag);
    Levers.set(settings);
  }

  function box(lever, sector, label) {
    const { limits, optional, whole } = facts.levers[lever];
    const input = decimalBox({ ariaLabel: label, onblur: () => setTimeout(show) });
    Object.assign(input.dataset, { sized: lever, sector });
    whenTyped(input, () => {
      if (input.value === input.dataset.shown && input.ariaInvalid !== "true") return;
      const level = numberIn(input, limits, optional, whole);
      if (level === undefined) return;
      input.dataset.shown = input.value;
      take(lever, sector, level);
    });
    return input;
  }

  function heading(lever, ...rest) {
    const { label, help, helpLanguage, unit } = facts.levers[lever];
    const button = make("button", { className: "help", type: "button", lang: helpLanguage, ariaLabel: `${label}: ${help}` }, "?");
    button.dataset.help = help;
    return make("div", { className: "lever-head" }, make("span", {}, label, make("small", {}, unit && ` ${unit}`)), button, ...rest);
  }

  function sectorRows(lever) {
    const { label } = facts.levers[lever];
    return facts.sectors.map(([id, name]) => make("div", { className: "area sector" }, make("span", {}, name), box(lever, id, `${label}, ${name}`)));
  }

  function slider(lever) {
    const range = make("input", { type: "range", min: "0", max: facts.levers[lever].limits[1], step: facts.step, ariaLabel: facts.levers[lever].label });
    range.oninput = () => set(lever, "", Number(range.value) || null);
    return range;
  }

  // A bag and its trips are always a sector's own. Any other lever has one box for all, until it is split.
  function field(lever) {
    const isOwn = lever === "bag_limit" || OF_TRIPS.includes(lever);
    const isSplit = facts.sectors[0][0] !== "";
    const head = heading(lever, ...(isOwn && isSplit ? [] : [box(lever, "", facts.levers[lever].label)]));
    const rows = make("div", { className: "sectors", hidden: !isOwn }, ...(isSplit ? sectorRows(lever) : []));
    const split = make("button", { className: "plain", hidden: isOwn || !isSplit, ariaLabel: say("{lever} by sector", { lever: facts.levers[lever].label }) }, say("By sector"));
    split.onclick = () => (rows.hidden = !rows.hidden);
    const caption = make("p", { className: "caption" }, make("span", {}, facts.levers[lever].caption), split);
    return [head, ...(lever === "min_size" ? [slider(lever)] : []), ...(isOwn ? [rows, caption] : [caption, rows])];
  }

  function fillBox(input) {
    const { sized: lever, sector } = input.dataset;
    if (sector && (lever === "bag_limit" || OF_TRIPS.includes(lever))) input.parentElement.hidden = !applies(lever, sector);
    if (input === document.activeElement || input.ariaInvalid === "true") return;
    const schedule = BySector.schedule(lever, sector || facts.sectors[0][0]);
    let [level, blank] = [schedule[0][1], lever === "gear_size" ? say("today's") : say("none")];
    if (lever === "bag_limit") level = waiting.get(sector) ?? level;
    if (OF_TRIPS.includes(lever)) blank = lever === "catch_per_trip" && sector in facts.trips ? written(facts.trips[sector]) : "";
    if (schedule.length > 1) [level, blank] = [null, say("by year")];
    if (!sector && differs(lever)) [level, blank] = [null, say("by sector")];
    input.value = input.dataset.shown = level === null ? "" : written(level);
    input.placeholder = blank;
  }

  function applies(lever, sector) {
    if (lever === "bag_limit") return facts.bagged.includes(sector) || hasBag(sector);
    if (lever === "catch_per_trip") return hasBag(sector) || levelOf(lever, sector) !== null;
    return lever !== "empty_trips_percent" || (hasBag(sector) && levelOf("catch_per_trip", sector) !== null);
  }

  function fillField(holder) {
    const lever = holder.dataset.sizeLever;
    holder.hidden = !facts.sectors.some(([id]) => applies(lever, id));
    for (const input of holder.querySelectorAll("[data-sized]")) fillBox(input);
    if (differs(lever)) holder.querySelector(".sectors").hidden = false;
    const range = holder.querySelector("[type=range]");
    if (range) range.value = levelOf(lever, facts.sectors[0][0]) ?? 0;
    if (lever !== "catch_per_trip") return;
    holder.classList.toggle("asking", waiting.size > 0);
    holder.lastChild.firstChild.textContent = waiting.size
      ? say("The bag limit is not used yet. How many of legal size does a trip catch today, on average?")
      : facts.levers[lever].caption;
  }

  const prices = () => Levers.value("price_by_size")?.split(",").map((each) => each.split(":").map(Number)) ?? [];
  const setPrices = (rows) => Levers.set({ price_by_size: rows.length > 1 ? rows.map((row) => row.join(":")).join(",") : null });

  function fillPrices(holder) {
    const stated = prices();
    if (holder.dataset.shown === String(stated)) return;
    holder.dataset.shown = String(stated);
    const rows = stated.map(([length, price], at) =>
      make("div", { className: "timeline-row" }, make("span", {}, say("From")), numberBox(say("Price {number}: length", { number: at + 1 }), length), `${facts.unit}:`, numberBox(say("Price {number}", { number: at + 1 }), price),
        make("button", { className: "remove", ariaLabel: say("Remove price {number}", { number: at + 1 }), onclick: () => setPrices(prices().toSpliced(at, 1)) }, "×")));
    whenTyped(holder, () => {
      let shorter = -1;
      const typed = rows.map((row) => {
        const [from, each] = row.querySelectorAll("input");
        const length = numberIn(from, [0, 1e15]);
        if (length <= shorter) row.dataset.fault = say("Not used. Each length must be above the one before.");
        const fits = length > shorter;
        shorter = length ?? shorter;
        return fits ? [length, numberIn(each, [1e-9, 1e15])] : [undefined];
      });
      if (typed.flat().includes(undefined)) return;
      holder.dataset.shown = String(typed);
      setPrices(typed);
    });
    const add = () => {
      const known = prices().length ? prices() : [[0, 1]];
      const [length, price] = known.at(-1);
      setPrices([...known, [Math.max(Math.round((length + facts.levers.min_size.limits[1]) / 2), length + 1), price]]);
    };
    const more = make("button", { className: "plain", hidden: stated.length >= MOST_PRICES, onclick: add }, stated.length ? say("+ Add a price") : say("+ Let the price follow size"));
    holder.replaceChildren(...rows, more);
  }

  function build(holder) {
    waiting.clear();
    for (const lever of holder.dataset.sizeLevers.split(",")) {
      const parts = lever === "price_by_size" ? [heading(lever), make("div", { className: "timeline timeline-table prices" })] : field(lever);
      holder.appendChild(make("div", { className: "lever sized" }, ...parts)).dataset.sizeLever = lever;
    }
  }

  function show() {
    if (!document.querySelector("[data-sizes]") || !Levers.value("years")) return;
    facts = BySector.facts();
    for (const holder of all("[data-size-levers]:empty")) build(holder);
    for (const holder of all("[data-size-lever]")) {
      if (holder.dataset.sizeLever === "price_by_size") fillPrices(holder.lastChild);
      else fillField(holder);
    }
  }

  whenPaintedOrMoved(show);
})();
