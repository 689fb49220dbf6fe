// The plan, year by year: a line to drag, and tables of its steps, closed years and shocks.
(() => {
  const [WIDTH, HEIGHT] = [274, 150];
  const PLOT = { left: 44, right: 270, top: 16, bottom: 130 };

  let facts = null;
  let chosen = "";
  let drag = null;
  const tabled = new WeakMap(); // a table -> the setting that it shows, so that typing is not undone

  const labelled = (row, at, part) => `${row} ${at + 1}: ${part}`;
  const yearChoice = (label, year) => choice(label, facts.years.map((each) => [each, each]), year);

  // One value from the first year on is no schedule.
  function leverValue(steps) {
    const text = Schedules.textOf(steps);
    const [[year, level], ...later] = Schedules.stepsOf(text);
    return year === facts.years[0] && !later.length ? level : text;
  }

  // What is planned is a lever, or one sector's part of a lever on sizes.
  function plannedValue(name) {
    const { ofSector: [lever, sector] = [] } = facts.levers[name] ?? {};
    if (!lever) return Levers.value(name);
    const schedule = BySector.schedule(lever, sector || BySector.facts().sectors[0][0]);
    return leverValue(schedule.map(([year, level]) => [year || facts.years[0], facts.levers[name].optional ? level : (level ?? 0)]));
  }

  function setValue(name, value) {
    const { ofSector: [lever, sector] = [], usual, optional } = facts.levers[name] ?? {};
    if (!lever) return Levers.set({ [name]: value });
    const steps = [[0, usual], ...(Schedules.isSchedule(value) ? Schedules.stepsOf(value) : [[0, value]])];
    const schedule = new Map(steps.map(([year, level]) => [year > facts.years[0] ? year : 0, optional ? level : level || null]));
    Levers.set({ [lever]: BySector.valueWith(lever, [sector], [...schedule]) });
  }

  const isDated = (closure) => closure.includes("@");
  const datedClosures = () =>
    Levers.value("closures").filter(isDated).map((closure) => {
      const [, region, from, to = from, first, last = first] = closure.match(/^(.+):(\w+)(?:-(\w+))?@(\d+)(?:-(\d+))?$/);
      return { region, from, to, first: Number(first), last: Number(last) };
    });
  const shocks = () => Schedules.stepsOf(Levers.value("shock"));
  const stepsNow = () => {
    const value = plannedValue(chosen);
    return Schedules.isSchedule(value) ? Schedules.stepsOf(value) : [[facts.years[0], value]];
  };
  const yearAfter = (years, by) => Math.min(Math.max(facts.years[0], ...years.map((year) => year + by)), facts.years.at(-1));

  // A year holds one step, so a new one takes the nearest that is free, and a later one if it can.
  function freeYear(steps, gap) {
    const taken = steps.map(([year]) => year);
    const free = facts.years.filter((year) => !taken.includes(year));
    return free.find((year) => year >= yearAfter(taken, gap)) ?? free.at(-1);
  }

  // Marks each row whose year an earlier row has, since one of the two would be lost.
  function markRepeats(rows) {
    const boxes = rows.map((row) => row.querySelector("select"));
    const repeats = boxes.filter((box, at) => boxes.slice(0, at).some((earlier) => earlier.value === box.value));
    for (const box of boxes) box.ariaInvalid = String(repeats.includes(box));
    for (const box of repeats) box.parentNode.dataset.fault = say("Not used yet. Two rows have {year}: change one, or remove it.", { year: box.value });
    return repeats.length > 0;
  }

  // Each table names its lever, lists its entries, makes a row of one and reads a row back.
  const TABLES = {
    steps: {
      lever: () => chosen,
      add: () => say("Add a step"),
      oneAYear: true,
      entries: stepsNow,
      fresh(steps) {
        const { usual, ofSector, span } = facts.levers[chosen];
        // A sector's step that changes nothing is dropped at once.
        const isIdle = ofSector && usual === steps.at(-1)[1];
        return [freeYear(steps, 3), isIdle ? Math.round(usual ? 1.1 * usual + 1 : span[1] / 3) : usual];
      },
      row: ([year, level], at) => [
        say("From"),
        yearChoice(labelled(say("Step"), at, say("year")), year),
        numberBox(labelled(say("Step"), at, facts.levers[chosen].label), level, facts.levers[chosen].optional ? say("none") : ""),
      ],
      read([year, box]) {
        const level = numberIn(box, facts.levers[chosen].limits, facts.levers[chosen].optional, facts.levers[chosen].whole);
        return level === undefined ? undefined : [Number(year.value), level];
      },
      value: (steps) => (steps.length ? leverValue(steps) : facts.levers[chosen].usual),
    },
    closures: {
      lever: () => "closures",
      add: () => say("Close for some years"),
      entries: datedClosures,
      fresh(closures) {
        const year = yearAfter(closures.map(({ last }) => last), 1);
        return { region: "all", from: "all", to: "all", first: year, last: year };
      },
      row({ region, from, to, first, last }, at) {
        const name = (part) => labelled(say("Closure"), at, part);
        const months = facts.months.map((month) => [month, facts.monthNames[month]]);
        const where = Object.assign(choice(name(say("region")), [["all", say("Everywhere")], ...facts.regions], region), { hidden: !facts.regions.length, className: "wide" });
        const opening = choice(name(say("first month")), [["all", say("All year")], ...months], from);
        const ending = choice(name(say("last month")), months, from === "all" ? facts.months.at(-1) : to);
        const until = [make("span", {}, sayAs("until", "to")), ending];
        const showUntil = () => {
          for (const each of until) each.hidden = opening.value === "all";
        };
        opening.addEventListener("input", showUntil);
        showUntil();
        const when = make("span", { className: "months wide", hidden: !months.length }, opening, ...until);
        return [sayAs("to fishing", "Close"), yearChoice(name(say("first year")), first), sayAs("until", "to"), yearChoice(name(say("last year")), last), where, when];
      },
      read([first, last, region, from, to]) {
        if (Number(last.value) < Number(first.value)) last.value = first.value;
        return { region: region.value, from: from.value, to: to.value, first: Number(first.value), last: Number(last.value) };
      },
      value: (closures) =>
        [
          ...Levers.value("closures").filter((closure) => !isDated(closure)),
          ...closures.map(({ region, from, to, first, last }) => `${region}:${from === "all" || from === to ? from : `${from}-${to}`}@${first}${last > first ? `-${last}` : ""}`),
        ].sort(),
    },
    shocks: {
      lever: () => "shock",
      add: () => say("Add a shock, such as a heatwave"),
      oneAYear: true,
      entries: shocks,
      fresh: (steps) => [freeYear(steps, 1), -30],
      row: ([year, size], at) => [say("Shock"), yearChoice(labelled(say("Shock"), at, say("year")), year), numberBox(labelled(say("Shock"), at, say("change in the stock, %")), size), "%"],
      read([year, box]) {
        const size = numberIn(box, facts.shockLimits);
        return size === undefined ? undefined : [Number(year.value), size];
      },
      value: (steps) => Schedules.textOf(steps) || "none",
    },
  };

  const settingOf = (table) => JSON.stringify([table.lever(), table.entries()]);

  function fill(holder, table) {
    if (tabled.get(holder) === settingOf(table)) return;
    tabled.set(holder, settingOf(table));
    const entries = table.entries();
    const set = (changed) => setValue(table.lever(), table.value(changed));
    const rows = entries.map((entry, at) => {
      const remove = make("button", { className: "remove", ariaLabel: say("Remove this row"), onclick: () => set(entries.toSpliced(at, 1)) }, "×");
      remove.hidden = table === TABLES.steps && !Schedules.isSchedule(plannedValue(chosen));
      const cells = table.row(entry, at).map((cell) => (typeof cell === "string" ? make("span", {}, cell) : cell));
      return make("div", { className: "timeline-row" }, ...cells, remove);
    });
    whenTyped(holder, () => {
      const typed = rows.map((row) => table.read(row.querySelectorAll("select, input")));
      const repeats = table.oneAYear && markRepeats(rows);
      if (!rows[0]?.isConnected || repeats || typed.includes(undefined)) return;
      entries.splice(0, entries.length, ...typed);
      tabled.set(holder, JSON.stringify([table.lever(), typed]));
      set(typed);
    });
    const add = make("button", { className: "plain", onclick: () => set([...entries, table.fresh(entries)]) }, `+ ${table.add()}`);
    add.disabled = Boolean(table.oneAYear) && freeYear(entries, 1) === undefined;
    holder.replaceChildren(...rows, add);
  }

  // It holds still during a drag.
  function scale() {
    if (drag) return drag.scale;
    const named = [...stepsNow(), ...shocks()].map(([year]) => year).concat(datedClosures().map(({ last }) => last));
    const years = facts.years.filter((year, at) => at < Levers.value("years") || year <= Math.max(...named));
    const levels = stepsNow().map(([, level]) => level).filter((level) => level !== null);
    const [low, high] = [Math.min(facts.levers[chosen].span[0], ...levels), Math.max(facts.levers[chosen].span[1], ...levels)];
    const column = (PLOT.right - PLOT.left) / years.length;
    const tall = PLOT.bottom - PLOT.top;
    const step = 10 ** Math.floor(Math.log10((high - low) / 15));
    return {
      years, low, high, column,
      x: (year) => PLOT.left + (year - years[0]) * column,
      y: (level) => (level === null ? PLOT.top - 8 : PLOT.bottom - ((level - low) / (high - low)) * tall),
      yearAt: (x) => years[Math.min(Math.max(Math.floor((x - PLOT.left) / column), 0), years.length - 1)],
      levelAt(y) {
        if (facts.levers[chosen].optional && y < PLOT.top - 3) return null;
        const level = low + Math.min(Math.max((PLOT.bottom - y) / tall, 0), 1) * (high - low);
        return Number((Math.round(level / step) * step).toPrecision(6));
      },
    };
  }

  function draw(svg) {
    const { years, low, high, column, x, y } = scale();
    const { usual, optional, unit } = facts.levers[chosen];
    const levels = Schedules.byYear(plannedValue(chosen), usual, years);
    const across = (level, kind) => shape("line", { x1: PLOT.left, x2: PLOT.right, y1: y(level), y2: y(level), class: kind });
    const mark = (level) => shape("text", { x: PLOT.left - 4, y: y(level) + 4, "text-anchor": "end" }, level === null ? say("none") : written(level) + (unit.startsWith("%") ? "%" : ""));
    const marked = optional ? [low, (low + high) / 2, null] : [low, high, ...(Math.min(y(low) - y(usual), y(usual) - y(high)) > 12 ? [usual] : [])];
    const every = Math.ceil(years.length / 5);
    svg.replaceChildren(
      ...datedClosures().map(({ first, last }) => shape("rect", { x: x(first), width: (last - first + 1) * column, y: PLOT.top - 8, height: PLOT.bottom - PLOT.top + 8, class: "shut" })),
      ...marked.flatMap((level) => [across(level, "grid"), mark(level)]),
      across(usual, "usual"),
      ...years.filter((_, at) => at % every === 0).map((year) => shape("text", { x: x(year) + column / 2, y: HEIGHT - 4, "text-anchor": "middle" }, year)),
      shape("path", { class: "plan", d: years.map((year, at) => `${at ? "L" : "M"}${x(year)},${y(levels[at])}h${column}`).join("") }),
      ...(column > 10 ? years.map((year, at) => shape("circle", { cx: x(year) + column / 2, cy: y(levels[at]), r: 4.5 })) : []),
      ...shocks().map(([year, size]) => shape("text", { x: x(year) + column / 2, y: PLOT.bottom - 3, class: "shock", "text-anchor": "middle" }, size < 0 ? "▼" : "▲")),
    );
  }

  // The years that a drag has swept all take the level at which the pointer now stands.
  function follow(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(drag.fromScreen);
    const [here, level] = [drag.scale.yearAt(point.x), drag.scale.levelAt(point.y)];
    drag.from ??= here;
    const [first, last] = [Math.min(drag.from, here), Math.max(drag.from, here)];
    const toTheEnd = last === drag.scale.years.at(-1);
    const levels = facts.years.map((year, at) => (year >= first && (year <= last || toTheEnd) ? level : drag.before[at]));
    const steps = facts.years.map((year, at) => [year, levels[at]]).filter(([, each], at) => !at || each !== levels[at - 1]);
    setValue(chosen, leverValue(steps));
  }

  function build(holder) {
    facts = JSON.parse(holder.dataset.timeline);
    for (const planned of Object.values(facts.levers).filter(({ ofSector }) => ofSector)) {
      const [lever, sector] = planned.ofSector;
      planned.usual = BySector.schedule(lever, sector, BySector.facts().levers[lever].today)[0][1] ?? (planned.optional ? null : 0);
    }
    [chosen] = Object.keys(facts.levers);
    const which = choice(say("What to plan"), Object.entries(facts.levers).map(([name, { label, unit, isChange }]) => [name, `${label}, ${isChange ? "%" : unit}`]), chosen);
    which.onchange = () => {
      chosen = which.value;
      show();
    };
    const svg = shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": say("The plan by year. The table under it holds the same steps.") });
    svg.onpointerdown = (event) => {
      svg.setPointerCapture(event.pointerId);
      const before = Schedules.byYear(plannedValue(chosen), facts.levers[chosen].usual, facts.years);
      drag = { scale: scale(), before, fromScreen: svg.getScreenCTM().inverse(), top: svg.getBoundingClientRect().top };
      follow(event);
    };
    svg.onpointermove = (event) => drag && follow(event);
    svg.onlostpointercapture = () => {
      drag = null;
      show();
    };
    const hint = make("p", { className: "caption" }, say("Drag across the years that you want to change, at the level that you want. Or type the steps."));
    holder.append(which, svg, hint, ...Object.keys(TABLES).map((name) => make("div", { className: `timeline-table ${name}` })));
  }

  // The words above the plot change length as the plan does, and must not push it from under the pointer.
  function holdStill(svg) {
    for (let box = svg.parentElement; box; box = box.parentElement) box.scrollTop += svg.getBoundingClientRect().top - drag.top;
  }

  function show() {
    const holder = document.querySelector("[data-timeline]");
    if (!holder || !Levers.value("years")) return;
    if (!holder.firstChild) build(holder);
    draw(holder.querySelector("svg"));
    if (drag) holdStill(holder.querySelector("svg"));
    for (const [name, table] of Object.entries(TABLES)) fill(holder.querySelector(`.${name}`), table);
  }

  whenPaintedOrMoved(show);
})();
