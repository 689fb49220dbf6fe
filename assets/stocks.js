// Levers such as "cod:75%,haddock:2028:5000", with a row for each stock. models/mixed_levers.py reads them.
(() => {
  const MOST_PERCENT = 200; // of the quota in force, on a slider

  function stepsOf(lever) {
    const text = Levers.value(lever) ?? "none";
    return (text === "none" ? [] : text.split(",")).map((part) => {
      const names = part.split(":");
      const level = names.pop();
      const year = /^\d{4}$/.test(names.at(-1) ?? "") ? names.pop() : "";
      return { stock: names.join(":"), year, level };
    });
  }

  const isOf = (step, stock) => step.stock !== "" && [stock.id, stock.alias].includes(step.stock);
  const ownSteps = (lever, stock) => stepsOf(lever).filter((step) => !step.stock || isOf(step, stock));
  const levelOf = (lever, stock) => ownSteps(lever, stock).at(-1)?.level;

  // A stock that is back at its `usual` is left out, so that the lever is seen not to have moved.
  function set(lever, stock, level, usual) {
    const others = stepsOf(lever).filter((step) => !isOf(step, stock));
    const isNeeded = level !== usual || others.some((step) => !step.stock);
    const steps = [...others, ...(isNeeded ? [{ stock: stock.id, year: "", level }] : [])];
    steps.sort((one, other) => Number(one.stock > other.stock) - Number(one.stock < other.stock) || Number(one.year) - Number(other.year));
    Levers.set({ [lever]: steps.map((step) => [step.stock, step.year, step.level].filter(Boolean).join(":")).join(",") || "none" });
  }

  const isRuled = (stock) => (levelOf("stock_rule", stock) ?? stock.rule) !== "fixed";
  const usualQuota = (stock) => (isRuled(stock) ? undefined : stock.quota === null ? "none" : "100%");

  // An amount, "none", a share such as 85%, or a change such as -15%. undefined if it is none of them.
  function quotaIn(typed, stock) {
    const text = typed.trim().toLowerCase().replace("−", "-");
    if (["none", say("none")].includes(text)) return "none";
    const figure = Numbers.read(text.replace(/^\+/, ""));
    const level = text.endsWith("%") && /^[+-]/.test(text) ? Number((100 + figure).toFixed(9)) : figure;
    if (!(level >= 0 && level < 1e15)) return undefined;
    if (text.endsWith("%")) return `${level}%`;
    return level === stock.quota ? "100%" : String(level);
  }

  function typedBox(label, take) {
    const box = make("input", { ariaLabel: label, autocomplete: "off", onblur: () => setTimeout(show), onfocus: () => box.select() });
    whenTyped(box, () => {
      if (box.value === box.dataset.shown && box.ariaInvalid !== "true") return;
      box.dataset.shown = box.value;
      take(box);
    });
    return box;
  }

  function fill(box, text) {
    if (box === document.activeElement || box.ariaInvalid === "true") return;
    box.value = box.dataset.shown = text;
  }

  function quotaRow(stock) {
    const box = typedBox(say("{stock} quota", { stock: stock.name }), () => {
      const isBlank = !box.value.trim();
      const level = isBlank ? usualQuota(stock) : quotaIn(box.value, stock);
      const fits = isBlank || level !== undefined;
      box.ariaInvalid = String(!fits);
      box.parentElement.dataset.fault = fits ? "" : say("Not used. Type an amount, a change such as -15%, or none.");
      if (fits && level === undefined) set("quota", stock, "100%", "100%");
      else if (fits) set("quota", stock, level, usualQuota(stock));
    });
    const range = make("input", { type: "range", min: "0", max: String(MOST_PERCENT), ariaLabel: say("{stock} quota, % of today's", { stock: stock.name }) });
    range.oninput = () => {
      box.ariaInvalid = "false";
      box.parentElement.dataset.fault = "";
      set("quota", stock, `${range.value}%`, usualQuota(stock));
    };
    const name = make("span", {}, stock.name, make("small", {}, " ", stock.held ? say("held, {quota}", { quota: stock.now }) : stock.now));
    return make("div", {}, make("div", { className: "area sector" }, name, box), range);
  }

  function showQuota(row, stock) {
    const [box, range] = row.querySelectorAll("input");
    const isDated = ownSteps("quota", stock).some((step) => step.year);
    const level = isDated ? undefined : (levelOf("quota", stock) ?? usualQuota(stock));
    const amount = level?.endsWith("%") ? (stock.usual * Number.parseFloat(level)) / 100 : Number(level);
    fill(box, Number.isNaN(amount) ? "" : written(amount >= 1000 ? Math.round(amount) : Number(amount.toPrecision(4))));
    box.placeholder = isDated ? say("by year") : level === "none" ? say("none") : say("by rule");
    range.value = String(Number.isNaN(amount) || !stock.usual ? 100 : (100 * amount) / stock.usual);
    range.hidden = !stock.usual;
  }

  function avoidanceRow(stock) {
    const box = typedBox(say("Avoidance of {stock}, %", { stock: stock.name }), () => {
      const level = numberIn(box, [0, 100], true);
      if (level !== undefined) set("avoidance", stock, String(level ?? 0), "0");
    });
    return make("div", { className: "area sector" }, make("span", {}, stock.name), box);
  }

  function ruleRow(stock, rules) {
    const known = rules.some(([name]) => name === stock.rule) ? rules : [...rules, [stock.rule, say("Its own")]];
    const list = choice(say("Rule for {stock}", { stock: stock.name }), known, stock.rule);
    list.onchange = () => set("stock_rule", stock, list.value, stock.rule);
    return make("div", { className: "area ruled" }, make("span", {}, stock.name), stock.held ? make("small", {}, say("held, so no rule")) : list);
  }

  const controls = {
    quota: [quotaRow, showQuota],
    avoidance: [avoidanceRow, (row, stock) => fill(row.lastChild, Language.percent(written(Number(levelOf("avoidance", stock) ?? 0))))],
    stock_rule: [ruleRow, (row, stock) => (row.lastChild.value = levelOf("stock_rule", stock) ?? stock.rule)],
  };

  function show() {
    if (!Levers.value("quota")) return;
    for (const holder of all("[data-stocks]")) {
      const { lever, stocks, rules } = JSON.parse(holder.dataset.stocks);
      const [build, update] = controls[lever];
      if (!holder.firstChild) holder.append(...stocks.map((stock) => build(stock, rules)));
      for (const [at, stock] of stocks.entries()) update(holder.children[at], stock);
    }
  }

  whenPaintedOrMoved(show);
})();
