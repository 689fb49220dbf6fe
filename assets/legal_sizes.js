// The legal sizes, as lines to drag across the chart of the catch's lengths. Sectors with one limit share a line.
(() => {
  const NAMES = { min_size: () => say("Min"), max_size: () => say("Max") };
  const ROW = 22; // pixels between the labels of lines

  let drag = null;

  const finalLevel = (lever, sector) => BySector.schedule(lever, sector).at(-1)[1];

  function lines({ sectors }) {
    return Object.keys(NAMES).flatMap((lever) => {
      const levels = sectors.map(([id]) => finalLevel(lever, id));
      return [...new Set(levels)].map((level) => ({ lever, level, sectors: sectors.filter((_, at) => levels[at] === level) }));
    });
  }

  // A line with no limit rests at its end of the chart.
  function place(handle, { lever, level, sectors }, facts, top) {
    const share = level === null ? Number(lever === "max_size") : Math.min(level / top, 1);
    const named = sectors.length > 1 ? say("others") : sectors[0][1];
    const whose = sectors.length === facts.sectors.length ? "" : `, ${named}`;
    const room = whose ? 0.55 : 0.3; // that its label takes, which goes outside the legal sizes if it can
    const isOnTheLeft = share > (lever === "min_size" ? room : 1 - room);
    handle.style.left = `${100 * share}%`;
    handle.className = `legal-size ${lever}${level === null ? " unset" : ""}${isOnTheLeft ? " far" : ""}`;
    handle.firstChild.textContent = `↔ ${NAMES[lever]()}${level === null ? "" : ` ${written(level)}`}${whose}`;
  }

  // It stops short of the other limit, and a schedule's last step is the one that moves.
  function follow(event) {
    const { line, handle, facts, top, box, offset } = drag;
    const { lever, sectors } = line;
    const isMin = lever === "min_size";
    const others = sectors.flatMap(([id]) => BySector.schedule(isMin ? "max_size" : "min_size", id)).map(([, level]) => level).filter((level) => level !== null);
    const pointed = Math.round((((event.clientX - offset - box.left) / box.width) * top) / facts.step) * facts.step;
    const held = isMin
      ? Math.min(pointed, facts.levers.min_size.limits[1], ...others.map((level) => level - facts.step))
      : Math.max(pointed, facts.step, ...others.map((level) => level + facts.step));
    line.level = (isMin ? held <= 0 : held >= top - facts.step / 2) ? null : Number(held.toPrecision(6));
    place(handle, line, facts, top);
    const schedule = drag.schedule.with(-1, [drag.schedule.at(-1)[0], line.level]);
    Levers.set({ [lever]: BySector.valueWith(lever, sectors.map(([id]) => id), schedule) });
  }

  function handleOf(line, facts, top, row) {
    const handle = make("div", {}, make("span"));
    handle.firstElementChild.setAttribute("style", `top: ${row * ROW}px`);
    place(handle, line, facts, top);
    handle.onpointerdown = (event) => {
      const [box, own] = [handle.parentElement, handle].map((each) => each.getBoundingClientRect());
      const schedule = BySector.schedule(line.lever, line.sectors[0][0]);
      drag = { line, handle, facts, top, box, schedule, offset: event.clientX - (own.left + own.right) / 2 };
      handle.setPointerCapture(event.pointerId);
    };
    return handle;
  }

  function show() {
    const plot = document.querySelector("[data-chart=lengths] .js-plotly-plot");
    if (!plot || drag) return;
    const { margin, xaxis } = plot.layout;
    const holder = plot.nextElementSibling ?? plot.parentElement.appendChild(make("div", { className: "legal-sizes" }));
    holder.setAttribute("style", `inset: ${margin.t}px ${margin.r}px ${margin.b}px ${margin.l}px`);
    const facts = BySector.facts();
    const drawn = lines(facts);
    if (holder.getAttribute("data-shown") === JSON.stringify(drawn)) return;
    holder.setAttribute("data-shown", JSON.stringify(drawn));
    holder.replaceChildren(...drawn.map((line, row) => handleOf(line, facts, xaxis.range[1], row)));
  }

  // On the document, so that a drag outlives its line if an answer replaces the chart.
  document.addEventListener("pointermove", (event) => drag && follow(event));
  for (const name of ["pointerup", "pointercancel"]) {
    document.addEventListener(name, () => {
      if (!drag) return;
      drag = null;
      show();
    });
  }
  whenPaintedOrMoved(show);
  document.addEventListener("chart-made", show);
})();
