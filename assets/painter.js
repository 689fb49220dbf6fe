// Puts an answer on the page: markup into each [data-slot], and a figure into each [data-chart].
// Dash's own outputs would do the same, but every component slows every update, and a page of
// results has hundreds.
const Painter = (() => {
  const QUIET_MS = 200; // charts that are off screen wait until the levers have rested this long
  // Plotly's own toolbar offers to upload the user's data.
  const CONFIG = { showSendToCloud: false, displaylogo: false, displayModeBar: false };

  const painted = new WeakMap(); // element -> what it holds, so that nothing is drawn twice
  const due = new WeakMap(); // chart -> its latest figure
  let newest = 0;
  let pageSlots = {}; // those of the page's latest answer

  // Plotly takes most of a second to start, so it does that while the server is first asked for anything.
  // The take-home file asks no server, and brings its own.
  let plotlyIsHere = null;
  const plotly = new Promise((resolve) => (plotlyIsHere = resolve));
  const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  document.addEventListener("asked", async () => {
    await parsed; // a server that is still starting names Plotly in its HTML
    const { load, within } = Pages;
    plotlyIsHere(window.Plotly ?? load(within("_dash-component-suites/plotly/package_data/plotly.min.js")));
  });

  const sizeOf = (holder) => ({ width: holder.clientWidth, height: holder.clientHeight });

  const resizer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const [plot, size] = [target.querySelector(":scope > div"), sizeOf(target)];
      if (!target.isConnected) {
        resizer.unobserve(target);
        window.Plotly.purge(plot);
      } else if (size.width && size.height && (size.width !== plot.layout.width || size.height !== plot.layout.height)) {
        window.Plotly.relayout(plot, size);
      }
    }
  });

  function isNew(element, content) {
    if (painted.get(element) === content) return false;
    painted.set(element, content);
    return true;
  }

  function draw(holder) {
    const figure = due.get(holder);
    if (!isNew(holder, JSON.stringify(figure))) return;
    const isFirst = !holder.firstChild;
    const plot = holder.firstChild ?? holder.appendChild(document.createElement("div"));
    const { data, layout } = structuredClone(figure);
    window.Plotly.react(plot, data, { ...layout, ...sizeOf(holder) }, CONFIG);
    resizer.observe(holder);
    if (isFirst) plot.dispatchEvent(new Event("chart-made", { bubbles: true }));
  }

  function onScreen(element) {
    const { top, bottom, width } = element.getBoundingClientRect();
    return width > 0 && bottom > 0 && top < innerHeight;
  }

  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  // A tab that is hidden has no frames.
  const nextFrame = () => Promise.race([new Promise(requestAnimationFrame), pause(50)]).then(() => pause(0));

  // A chart whose card is unchanged stays in place, since it is slow to make and may be under a pointer.
  const writtenAs = new WeakMap(); // card -> the markup that made it
  function rewriteCards(element, markup) {
    const fresh = document.createElement("template");
    fresh.innerHTML = markup;
    const old = [...element.childNodes];
    const cards = [...fresh.content.childNodes].map((card) => {
      const own = card instanceof Element && card.querySelector("[data-chart]") ? card.outerHTML : null;
      writtenAs.set(card, own);
      return old.find((each) => own && writtenAs.get(each) === own) ?? card;
    });
    for (const card of old.filter((each) => !cards.includes(each))) card.remove();
    for (const [at, card] of cards.entries()) {
      if (element.childNodes[at] !== card) element.insertBefore(card, element.childNodes[at] ?? null);
    }
  }

  // What fills a slot may hold slots of its own.
  function fill(holder, slots) {
    for (const element of holder.querySelectorAll("[data-slot]")) {
      const markup = slots[element.dataset.slot];
      if (markup === undefined || !isNew(element, markup)) continue;
      if (markup?.includes("data-chart=")) rewriteCards(element, markup);
      else element.innerHTML = markup;
      fill(element, slots);
    }
  }

  // The server has escaped all text in `slots`. Resolves to false if a newer answer took over.
  async function paint({ slots, figures = {} }, whenVisible) {
    const turn = whenVisible ? ++newest : newest; // a form's reply does not take over the page's
    if (whenVisible) pageSlots = slots;
    fill(document, slots);
    const charts = all("[data-chart]");
    for (const holder of charts) due.set(holder, figures[holder.dataset.chart] ?? due.get(holder));
    document.dispatchEvent(new Event("painted"));
    await plotly;
    if (turn !== newest) return false;
    const holders = charts.filter((holder) => due.get(holder));
    const seen = holders.filter(onScreen);
    for (const holder of seen) {
      const isFirst = !holder.firstChild;
      draw(holder);
      // A chart takes much longer the first time, so a new page shows each as it is made.
      if (isFirst) await nextFrame();
      if (turn !== newest) return false;
    }
    whenVisible?.();
    await pause(QUIET_MS);
    for (const holder of holders.filter((each) => !seen.includes(each))) {
      if (turn !== newest || !holder.isConnected) return false;
      draw(holder);
      await pause(0);
    }
    return turn === newest;
  }

  return Object.freeze({ paint, plotlyIsHere, fillLate: (holder) => fill(holder, pageSlots) });
})();
