// The chosen harvest rule: its line with today's point, and its own levers. A table's points can be dragged.
(() => {
  const [WIDTH, HEIGHT] = [274, 176];
  const PLOT = { left: 44, right: 262, top: 22, bottom: 142 };
  const [MOST_POINTS, REACH] = [12, 22];

  let facts = null;
  let built = ""; // what the fields were made for, so that typing is not undone
  let drag = null;

  const points = () => (Levers.value("rule_table") ?? facts.table).split(",").map((point) => point.split(":").map(Number));
  const setPoints = (corners) => Levers.set({ rule_table: corners.map((point) => point.join(":")).join(",") });
  const twoDigits = (value) => Number(value.toPrecision(2));

  // A stock that is told in amounts has levers in per cent, and a `scale` that turns one into the other.
  const scaled = (value, by) => (by === 1 ? value : Number((value * by).toPrecision(5)));
  const unscaled = (shown, by) => (by === 1 || shown == null ? shown : Number((shown / by).toPrecision(7)));

  // It holds still during a drag.
  function scale() {
    if (drag) return drag.scale;
    const right = Math.max(facts.line[0].at(-1), ...(facts.table ? points().map(([across]) => across) : []));
    const top = facts.table ? 100 : Math.max(...facts.line[1], facts.today[1]) || 1;
    return {
      right, top,
      step: 10 ** Math.floor(Math.log10(right / 30)),
      x: (across) => PLOT.left + (across / right) * (PLOT.right - PLOT.left),
      y: (up) => PLOT.bottom - (up / top) * (PLOT.bottom - PLOT.top),
    };
  }

  function heightAt(across, corners) {
    const after = corners.findIndex(([x]) => x >= across);
    if (after <= 0) return corners.at(after)[1];
    const [[x0, y0], [x1, y1]] = [corners[after - 1], corners[after]];
    return y0 + ((y1 - y0) * (across - x0)) / (x1 - x0);
  }

  function draw(svg) {
    const { right, top, x, y } = scale();
    const own = facts.table ? points() : [];
    const line = facts.table ? [[0, own[0][1]], ...own, [right, own.at(-1)[1]]] : facts.line[0].map((across, at) => [across, facts.line[1][at]]);
    const today = [facts.today[0], facts.table ? heightAt(facts.today[0], own) : facts.today[1]];
    const text = (across, up, words, anchor = "middle", kind = "") => shape("text", { x: across, y: up, "text-anchor": anchor, class: kind }, words);
    const ticks = (end) => [0, twoDigits(end * 0.5), twoDigits(end)].filter((tick) => tick <= 1.04 * end);
    svg.classList.toggle("dragged", Boolean(facts.table));
    svg.replaceChildren(
      text(0, 10, facts.table ? "% of the cap" : facts.axes[1], "start"),
      text((PLOT.left + PLOT.right) / 2, HEIGHT - 3, facts.axes[0]),
      ...ticks(top).flatMap((up) => [shape("line", { x1: PLOT.left, x2: PLOT.right, y1: y(up), y2: y(up), class: "grid" }), text(PLOT.left - 6, y(up) + 4, written(up), "end")]),
      ...ticks(right * facts.scale).map((across) => text(x(across / facts.scale), PLOT.bottom + 16, written(across), facts.scale > 1 && across > 0.9 * right * facts.scale ? "end" : "middle")),
      shape("path", { class: "plan", d: line.map(([across, up], at) => `${at ? "L" : "M"}${x(across)},${y(up)}`).join("") }),
      ...own.map(([across, up]) => shape("circle", { cx: x(across), cy: y(up), r: 7, class: "handle" })),
      shape("circle", { cx: x(today[0]), cy: y(today[1]), r: 4.5, class: "today" }),
      text(x(today[0]), y(today[1]) + (y(today[1]) < PLOT.top + 20 ? 20 : -11), "Today", "middle", "now"),
    );
  }

  function follow(event) {
    const { right, step } = drag.scale;
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(drag.fromScreen);
    const corners = points();
    const [low, high] = [(corners[drag.point - 1]?.[0] ?? -step) + step, (corners[drag.point + 1]?.[0] ?? right + step) - step];
    const across = Math.round((((at.x - PLOT.left) / (PLOT.right - PLOT.left)) * right) / step) * step;
    const up = 5 * Math.round((20 * (PLOT.bottom - at.y)) / (PLOT.bottom - PLOT.top));
    const moved = low > high ? corners[drag.point][0] : Number(Math.min(Math.max(across, low), high).toPrecision(6));
    setPoints(corners.with(drag.point, [moved, Math.min(Math.max(up, 0), 100)]));
  }

  function plot() {
    const svg = shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The rule, with today's point on it" });
    svg.onpointerdown = (event) => {
      if (!facts.table) return;
      const [own, fromScreen] = [scale(), svg.getScreenCTM().inverse()];
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(fromScreen);
      const gaps = points().map(([across, up]) => Math.hypot(own.x(across) - at.x, own.y(up) - at.y));
      if (Math.min(...gaps) > REACH) return;
      drag = { scale: own, fromScreen, point: gaps.indexOf(Math.min(...gaps)) };
      svg.setPointerCapture(event.pointerId);
    };
    svg.onpointermove = (event) => drag && follow(event);
    svg.onpointerup = svg.onpointercancel = () => (drag = null);
    return svg;
  }

  function fillPoints(holder) {
    const corners = points();
    if (holder.dataset.shown === String(corners)) return;
    holder.dataset.shown = String(corners);
    const rows = corners.map(([across, up], at) =>
      make("div", { className: "timeline-row" }, "At", numberBox(`Point ${at + 1}: level`, scaled(across, facts.scale)), "fish", numberBox(`Point ${at + 1}: % of the cap`, up), "%",
        make("button", { className: "remove", ariaLabel: `Remove point ${at + 1}`, hidden: corners.length < 3, onclick: () => setPoints(points().toSpliced(at, 1)) }, "×")));
    whenTyped(holder, () => {
      let least = 0;
      const typed = rows.map((row) => {
        const [across, up] = row.querySelectorAll("input");
        const level = unscaled(numberIn(across, [0, 1e15]), facts.scale);
        if (level < least) Object.assign(row.dataset, { fault: "Not used. Each level must be above the one before." });
        const fits = level >= least;
        least = level + 1e-9;
        return fits ? [level, numberIn(up, [0, 100])] : [undefined];
      });
      if (typed.flat().includes(undefined)) return;
      holder.dataset.shown = String(typed);
      setPoints(typed);
    });
    const add = () => {
      const [[x0, y0], [x1, y1]] = points().slice(-2);
      setPoints(points().toSpliced(-1, 0, [Number(((x0 + x1) / 2).toPrecision(6)), Math.round((y0 + y1) / 2)]));
    };
    holder.replaceChildren(...rows, make("button", { className: "plain", hidden: corners.length >= MOST_POINTS, onclick: add }, "+ Add a point"));
  }

  function fieldRow({ name, label, help, unit, limits, whole, optional, choices, usual, scale: by }) {
    const control = choices.length ? choice(label, choices, "") : numberBox(label, null);
    control.dataset.setting = name;
    whenTyped(control, () => {
      const value = choices.length ? (optional && control.value === usual ? null : control.value) : unscaled(numberIn(control, limits.map((end) => scaled(end, by)), optional, whole), by);
      // Another indicator has another unit, so the points start afresh.
      if (value !== undefined) Levers.set({ [name]: value, ...(name === "rule_reads" && { rule_table: null }) });
    });
    return make("label", { className: "timeline-row setting", title: help }, make("span", {}, label, make("small", {}, unit)), control);
  }

  function show() {
    const holder = document.querySelector(".rule");
    const stated = document.querySelector("[data-rule]")?.dataset.rule;
    if (!holder) return;
    facts = stated && JSON.parse(stated);
    holder.hidden = !facts || facts.rule !== Levers.value("rule");
    if (holder.hidden) return;
    const layout = JSON.stringify([facts.rule, facts.fields.map(({ name, choices }) => [name, choices])]);
    if (built !== layout || !holder.firstChild) {
      built = layout;
      const table = make("div", { className: "timeline-table points", hidden: !facts.table });
      holder.replaceChildren(plot(), make("p", { className: "now" }), table, ...facts.fields.map(fieldRow), make("p", { className: "caption" }));
      if (holder.closest("details").open) holder.children[1].scrollIntoView({ block: "nearest" });
    }
    draw(holder.firstChild);
    holder.querySelector("p.now").textContent = facts.now;
    holder.lastChild.textContent = `${facts.about} A grey figure is the rule's usual one.`;
    if (facts.table) fillPoints(holder.querySelector(".points"));
    for (const { name, usual, choices, scale: by } of facts.fields) {
      const [control, value] = [holder.querySelector(`[data-setting=${name}]`), Levers.value(name)];
      control.placeholder = usual;
      if (control !== document.activeElement && control.ariaInvalid !== "true") control.value = choices.length ? value ?? usual : value === null ? "" : written(scaled(value, by));
    }
  }

  // Tune, on Compare, opens the page again. Its answer comes far down that page.
  let tuning = false;
  document.addEventListener("click", ({ target }) => (tuning = target.hash === "#find"), true);
  document.addEventListener("painted", () => {
    const answer = tuning && document.querySelector("[data-slot=found] :is(.job, .found)");
    if (!answer) return;
    answer.scrollIntoView({ block: "center" });
    tuning = answer.matches(".job");
  });

  whenPaintedOrMoved(show);
})();
