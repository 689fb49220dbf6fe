// Effort by area and by sector, and shares of the catch. The first holds a split, and the effort cap the total that is split.
const Areas = (() => {
  const parsed = (text) => text.split(",").map((part) => part.split(":")).map(([area, effort]) => [area, Number(effort)]);
  const totalOf = (text) => parsed(text).reduce((sum, [, effort]) => sum + effort, 0);
  const tidy = (effort) => Number(effort >= 100 ? effort.toFixed(0) : effort.toPrecision(3));
  const inPercent = (figure) => Language.percent(written(figure));
  const beforeClosing = {};

  function efforts() {
    const stated = Levers.value("effort_by_area");
    const text = stated === "none" ? document.querySelector("[data-areas]").dataset.usual : stated;
    const scale = Schedules.levelsOf(Levers.value("effort_cap")).at(-1) / (totalOf(text) || Infinity);
    return new Map(parsed(text).map(([area, effort]) => [area, scale === 1 ? effort : tidy(effort * scale)]));
  }

  function set(area, effort) {
    const text = [...efforts().set(area, effort)].map((each) => each.join(":")).join(",");
    Levers.set({ effort_by_area: text, effort_cap: totalOf(text) });
  }

  function boxUpTo(ariaLabel, most, use) {
    const box = decimalBox({ ariaLabel, onblur: () => setTimeout(show) });
    whenTyped(box, () => {
      if (box.value === box.dataset.shown) return;
      const typed = Numbers.read(box.value);
      const fits = typed >= 0 && typed <= most;
      box.ariaInvalid = String(!fits);
      box.title = fits ? "" : numberWanted(0, most);
      if (!fits) return;
      box.dataset.shown = box.value;
      use(typed);
    });
    return box;
  }

  function fill(box, text) {
    if (box === document.activeElement) return;
    box.dataset.shown = text;
    Object.assign(box, { value: text, ariaInvalid: false });
  }

  function showSectors(holder) {
    const sectors = JSON.parse(holder.dataset.sectors);
    const percents = () => new Map([...sectors.map(([id]) => [id, 100]), ...parsed(Levers.value("effort_by_sector"))]);
    for (const [at, [id, name]] of sectors.entries()) {
      if (!holder.children[at]) {
        const box = boxUpTo(say("Effort of {sector}, %", { sector: name }), 1000, (percent) => {
          const moved = [...percents().set(id, percent)].filter(([each, level]) => each !== "none" && level !== 100);
          Levers.set({ effort_by_sector: moved.map((each) => each.join(":")).join(",") || "none" });
        });
        holder.append(make("div", { className: "area sector" }, make("span", {}, name), box));
      }
      fill(holder.children[at].lastChild, inPercent(percents().get(id)));
    }
  }

  // Shares that have been typed are kept while they can be. The others make up the rest, in their own proportions.
  const typedShares = new Set();

  function withShare(shares, id, percent) {
    const sum = (parts) => parts.reduce((all, [, share]) => all + share, 0);
    const others = [...shares].filter(([each]) => each !== id);
    let kept = others.filter(([each]) => typedShares.has(each));
    const left = 100 - percent - sum(kept);
    if (left < -0.005 || (kept.length === others.length && left > 0.005)) {
      kept = [];
      typedShares.clear();
    }
    typedShares.add(id);
    const free = others.filter((each) => !kept.includes(each));
    const partOf = (share) => (sum(free) ? share / sum(free) : 1 / free.length);
    const rest = free.map(([each, share]) => [each, Number((Math.max(100 - percent - sum(kept), 0) * partOf(share)).toFixed(2))]);
    return [[id, others.length ? percent : 100], ...kept, ...rest].map((each) => each.join(":")).join(",");
  }

  // From one sector to another, with the others left as they are.
  function buildMove(holder, sectors, shares) {
    const managed = sectors.filter(([, , share]) => share !== null);
    const [largest, next] = managed.toSorted((one, other) => other[2] - one[2]);
    const names = managed.map(([id, name]) => [id, name]);
    const size = decimalBox({ ariaLabel: say("Share of the catch to move, %"), value: "20" });
    const [from, to] = [choice(say("Move the catch from"), names, largest[0]), choice(say("Move the catch to"), names, next[0])];
    const fault = make("p", { className: "fault", role: "alert" });
    const move = () => {
      const [now, percent] = [shares(), Numbers.read(size.value)];
      const has = now.get(from.value) ?? 0;
      if (from.value === to.value) fault.textContent = say("Choose two different fleets.");
      else if (percent > 0 && percent <= has) fault.textContent = "";
      else fault.textContent = say("{fleet} has {share} of the catch. Move more than 0, and no more than that.", { fleet: from.selectedOptions[0].text, share: inPercent(has) });
      if (fault.textContent) return;
      now.set(from.value, has - percent).set(to.value, (now.get(to.value) ?? 0) + percent);
      // Rounded shares may not add up to 100.
      const [most] = [...now].toSorted((one, other) => other[1] - one[1]);
      const over = [...now.values()].reduce((sum, share) => sum + share) - 100;
      if (Math.abs(over) > 0.1) now.set(most[0], most[1] - over);
      typedShares.clear();
      Levers.set({ allocation: [...now].map(([id, share]) => `${id}:${Number(share.toFixed(4))}`).join(",") });
    };
    holder.append(
      make("label", {}, make("span", {}, sayAs("a share of the catch", "Move")), make("span", { className: "size" }, size, say("% of the catch"))),
      make("label", {}, make("span", {}, sayAs("one fleet", "from")), from),
      make("label", {}, make("span", {}, sayAs("another fleet", "to")), to),
      make("button", { className: "button", onclick: move }, say("Move it")),
      fault,
    );
  }

  function showShares(holder) {
    const sectors = JSON.parse(holder.dataset.shares);
    const shares = () => new Map(Levers.value("allocation") === "none" ? sectors.filter(([, , share]) => share !== null).map(([id, , share]) => [id, share]) : parsed(Levers.value("allocation")));
    const mover = holder.previousElementSibling;
    if (mover && !mover.firstChild) buildMove(mover, sectors, shares);
    for (const [at, [id, name]] of sectors.entries()) {
      if (!holder.children[at]) {
        const box = boxUpTo(say("Share of {sector}, %", { sector: name }), 100, (percent) => Levers.set({ allocation: withShare(shares(), id, percent) }));
        box.placeholder = say("outside");
        holder.append(make("div", { className: "area sector" }, make("span", {}, name), box));
      }
      fill(holder.children[at].lastChild, shares().has(id) ? inPercent(shares().get(id)) : "");
    }
  }

  function build(holder) {
    for (const [area, name, assessed] of JSON.parse(holder.dataset.areas)) {
      const closeOrOpen = () => {
        const now = efforts().get(area);
        if (now) beforeClosing[area] = now;
        set(area, now ? 0 : beforeClosing[area] ?? tidy(holder.dataset.top / 10));
      };
      const label = make("span", {}, name, make("small", {}, " ", assessed ? "" : say("not assessed")));
      const box = boxUpTo(say("Effort in {area}", { area: name }), Infinity, (effort) => set(area, effort));
      const row = make("div", { className: "area" }, label, box, make("button", { className: "cell", onclick: closeOrOpen }));
      Object.assign(row.dataset, { area, name });
      holder.append(row);
    }
  }

  function show() {
    const [holder, sectors] = ["[data-areas]", "[data-sectors]"].map((each) => document.querySelector(each));
    if (sectors && Levers.value("effort_by_sector")) showSectors(sectors);
    const shared = document.querySelector("[data-shares]");
    if (shared && Levers.value("allocation")) showShares(shared);
    if (!holder || !Levers.value("effort_by_area")) return;
    if (!holder.firstChild) build(holder);
    for (const row of holder.querySelectorAll(".area")) {
      const [, box, button] = row.children;
      const effort = efforts().get(row.dataset.area);
      fill(box, Language.number(effort));
      const action = effort ? sayAs("to fishing", "Close") : sayAs("to fishing", "Open");
      Object.assign(button, { textContent: action, ariaLabel: `${action} ${row.dataset.name}` });
      row.classList.toggle("closed", !effort);
    }
  }

  whenPaintedOrMoved(show);
  return Object.freeze({ totalOf });
})();
