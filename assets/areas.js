// Effort by area. The lever holds the split, and the effort cap the total that is split.
(function () {
  const PAUSE_MS = 450;
  const levers = () => window.dash_clientside.levers;
  const parsed = (text) => text.split(",").map((part) => part.split(":")).map(([area, effort]) => [area, Number(effort)]);
  const totalOf = (text) => parsed(text).reduce((sum, [, effort]) => sum + effort, 0);
  const tidy = (effort) => Number(effort >= 100 ? effort.toFixed(0) : effort.toPrecision(3));
  const beforeClosing = {};
  let timer = null;

  function efforts() {
    const text = levers().value("effort_by_area");
    const scale = window.dash_clientside.schedules.levelsOf(levers().value("effort_cap")).at(-1) / (totalOf(text) || Infinity);
    return new Map(parsed(text).map(([area, effort]) => [area, scale === 1 ? effort : tidy(effort * scale)]));
  }

  function set(area, effort) {
    const text = [...efforts().set(area, effort)].map((each) => each.join(":")).join(",");
    levers().set({ effort_by_area: text, effort_cap: totalOf(text) });
  }

  function build(holder) {
    const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
    for (const [area, name, assessed] of JSON.parse(holder.dataset.areas)) {
      const row = add(holder, "div", { className: "area" });
      Object.assign(row.dataset, { area, name });
      add(add(row, "span", { textContent: name }), "small", { textContent: assessed ? "" : " not assessed" });
      const box = add(row, "input", { inputMode: "decimal", autocomplete: "off", ariaLabel: `Effort in ${name}` });
      const take = () => {
        const effort = window.dash_clientside.numbers.read(box.value);
        const fits = effort >= 0;
        box.ariaInvalid = !fits;
        box.title = fits ? "" : "Not used. Type a number of 0 or more.";
        if (fits) set(area, effort);
      };
      box.oninput = () => {
        clearTimeout(timer);
        timer = setTimeout(take, PAUSE_MS);
      };
      box.onblur = () => {
        clearTimeout(timer);
        take();
        setTimeout(show);
      };
      add(row, "button", { className: "cell" }).onclick = () => {
        const now = efforts().get(area);
        if (now) beforeClosing[area] = now;
        set(area, now ? 0 : beforeClosing[area] ?? tidy(holder.dataset.top / 10));
      };
    }
  }

  function show() {
    const holder = document.querySelector("[data-areas]");
    if (!holder || !levers().value("effort_by_area")) return;
    if (!holder.firstChild) build(holder);
    for (const row of holder.children) {
      const [, box, button] = row.children;
      const effort = efforts().get(row.dataset.area);
      if (box !== document.activeElement) Object.assign(box, { value: effort.toLocaleString("en"), ariaInvalid: false });
      Object.assign(button, { textContent: effort ? "Close" : "Open", ariaLabel: `${effort ? "Close" : "Open"} ${row.dataset.name}` });
      row.classList.toggle("closed", !effort);
    }
  }

  for (const name of ["painted", "levers-moved"]) document.addEventListener(name, show);
  window.dash_clientside = Object.assign(window.dash_clientside || {}, { areas: { totalOf } });
})();
