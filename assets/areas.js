// Effort by area and by sector. The first holds a split, and the effort cap the total that is split.
(function () {
  const PAUSE_MS = 450;
  const levers = () => window.dash_clientside.levers;
  const parsed = (text) => text.split(",").map((part) => part.split(":")).map(([area, effort]) => [area, Number(effort)]);
  const totalOf = (text) => parsed(text).reduce((sum, [, effort]) => sum + effort, 0);
  const tidy = (effort) => Number(effort >= 100 ? effort.toFixed(0) : effort.toPrecision(3));
  const beforeClosing = {};
  let timer = null;

  function efforts() {
    const stated = levers().value("effort_by_area");
    const text = stated === "none" ? document.querySelector("[data-areas]").dataset.usual : stated;
    const scale = window.dash_clientside.schedules.levelsOf(levers().value("effort_cap")).at(-1) / (totalOf(text) || Infinity);
    return new Map(parsed(text).map(([area, effort]) => [area, scale === 1 ? effort : tidy(effort * scale)]));
  }

  function set(area, effort) {
    const text = [...efforts().set(area, effort)].map((each) => each.join(":")).join(",");
    levers().set({ effort_by_area: text, effort_cap: totalOf(text) });
  }

  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  function addBox(row, ariaLabel, most, use) {
    const box = add(row, "input", { inputMode: "decimal", autocomplete: "off", ariaLabel });
    const take = () => {
      if (box.value === box.dataset.shown) return;
      const typed = window.dash_clientside.numbers.read(box.value.replace("%", ""));
      const fits = typed >= 0 && typed <= most;
      box.ariaInvalid = !fits;
      box.title = fits ? "" : `Not used. Type a number ${most < Infinity ? `from 0 to ${most}` : "of 0 or more"}.`;
      if (!fits) return;
      box.dataset.shown = box.value;
      use(typed);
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
  }

  function fill(box, text) {
    if (box !== document.activeElement) Object.assign(box, { value: (box.dataset.shown = text), ariaInvalid: false });
  }

  function showSectors(holder) {
    const sectors = JSON.parse(holder.dataset.sectors);
    const percents = () => new Map([...sectors.map(([id]) => [id, 100]), ...parsed(levers().value("effort_by_sector"))]);
    for (const [at, [id, name]] of sectors.entries()) {
      if (!holder.children[at]) {
        const row = add(holder, "div", { className: "area sector" });
        add(row, "span", { textContent: name });
        addBox(row, `Effort of ${name}, %`, 1000, (percent) => {
          const moved = [...percents().set(id, percent)].filter(([each, level]) => each !== "none" && level !== 100);
          levers().set({ effort_by_sector: moved.map((each) => each.join(":")).join(",") || "none" });
        });
      }
      fill(holder.children[at].lastChild, `${percents().get(id)}%`);
    }
  }

  function build(holder) {
    for (const [area, name, assessed] of JSON.parse(holder.dataset.areas)) {
      const row = add(holder, "div", { className: "area" });
      Object.assign(row.dataset, { area, name });
      add(add(row, "span", { textContent: name }), "small", { textContent: assessed ? "" : " not assessed" });
      addBox(row, `Effort in ${name}`, Infinity, (effort) => set(area, effort));
      add(row, "button", { className: "cell" }).onclick = () => {
        const now = efforts().get(area);
        if (now) beforeClosing[area] = now;
        set(area, now ? 0 : beforeClosing[area] ?? tidy(holder.dataset.top / 10));
      };
    }
  }

  function show() {
    const [holder, sectors] = ["[data-areas]", "[data-sectors]"].map((each) => document.querySelector(each));
    if (sectors && levers().value("effort_by_sector")) showSectors(sectors);
    if (!holder || !levers().value("effort_by_area")) return;
    if (!holder.firstChild) build(holder);
    for (const row of holder.children) {
      const [, box, button] = row.children;
      const effort = efforts().get(row.dataset.area);
      fill(box, effort.toLocaleString("en"));
      Object.assign(button, { textContent: effort ? "Close" : "Open", ariaLabel: `${effort ? "Close" : "Open"} ${row.dataset.name}` });
      row.classList.toggle("closed", !effort);
    }
  }

  for (const name of ["painted", "levers-moved"]) document.addEventListener(name, show);
  window.dash_clientside = Object.assign(window.dash_clientside || {}, { areas: { totalOf } });
})();
