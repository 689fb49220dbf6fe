// Keeps each lever's controls in step, and turns their values into an address.
const Levers = (() => {
  const OWN_NUMBER = "number";
  const TYPED = ["box", "own", "amount", "stock"];

  let source = null; // the page's lever-state store
  let preset = null;
  let values = {};
  let extras = []; // the rest of the address, as [key, value]: pinned options, and what Compare shows
  let controls = [];
  let held = new Map(); // what each control was last known to hold, to tell a move from an echo
  let typingIn = null;
  let plusTypedIn = null;
  const refused = new Set();

  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
  const keyOf = (id) => `${id.lever}/${id.part}`;
  const asNumber = (typed) => (typed === "" || typed == null ? null : Number(typed));

  // How each kind of control shows a lever's value, and what its own value means.
  // `read` gives undefined where there is nothing to act on yet, as in a box being retyped.
  const parts = {
    slider: { show: (value, lever) => ({ value: Schedules.levelsOf(value)[0] ?? source.ownNumbers[lever] }), read: (value) => value },
    box: {
      show: (value, lever) =>
        Schedules.isSchedule(value)
          ? { value: "", placeholder: say("by year") }
          : { value: value ?? "", placeholder: source.optional.includes(lever) ? say("none") : "" },
      read: (typed, lever) => asNumber(typed) ?? (source.optional.includes(lever) ? null : undefined),
    },
    amount: {
      show: (percent, lever) => {
        const [stated, decimals] = source.amounts[lever];
        return { value: Number((stated * (1 + Schedules.levelsOf(percent).at(-1) / 100)).toFixed(decimals)) };
      },
      read: (typed, lever) => {
        if (asNumber(typed) === null) return undefined;
        if (asNumber(typed) === parts.amount.show(0, lever).value) return 0;
        return Number((100 * (typed / source.amounts[lever][0] - 1)).toFixed(4));
      },
    },
    // A level in per cent of unfished, where the stock is told in its own unit.
    stock: {
      show: (percent) => ({ value: Number((percent * source.stockScale).toPrecision(5)) }),
      read: (typed) => (asNumber(typed) === null ? undefined : Number((typed / source.stockScale).toPrecision(7))),
    },
    numbered: { show: (value) => ({ value: String(value ?? "none") }), read: (choice) => (choice === "none" ? null : Number(choice)) },
    choice: {
      show: (value) => ({ value: typeof value === "number" ? OWN_NUMBER : value }),
      read: (choice, lever) => (choice === OWN_NUMBER ? source.ownNumbers[lever] : choice),
    },
    own: {
      show: (value) => {
        const inUse = typeof value === "number";
        return { value: inUse ? value : "", disabled: !inUse };
      },
      read: (typed) => asNumber(typed) ?? undefined,
    },
  };

  // A number out of range is marked in its box, and the lever stays where it was.
  function accepted(id, meant) {
    if (!TYPED.includes(id.part)) return true;
    const [low, high, whole, [least, most]] = source.limits[id.lever];
    const complaint = id.part === "amount" ? source.amounts[id.lever][2] : numberWanted(least, most, whole);
    const fits = meant == null || (meant >= low && meant <= high && (!whole || Number.isInteger(meant)));
    if (fits === refused.has(keyOf(id))) Dash.set_props(id, { error: fits ? null : complaint });
    refused[fits ? "delete" : "add"](keyOf(id));
    return fits;
  }

  function show(id, value) {
    const props = parts[id.part].show(value, id.lever);
    held.set(keyOf(id), props.value);
    Dash.set_props(id, refused.delete(keyOf(id)) ? { ...props, error: null } : props);
  }

  // The usual values that come with each choice that differs from `others`.
  const impliedSince = (others) =>
    Object.assign({}, ...Object.entries(source.implies).map(([lever, by]) => (values[lever] === others[lever] ? {} : by[values[lever]])));

  // What came with a choice goes with it.
  const noLongerImplied = (before, moved) =>
    Object.fromEntries(
      moved
        .filter(({ lever }) => values[lever] !== before[lever])
        .flatMap(({ lever }) => Object.entries(source.implies[lever]?.[before[lever]] ?? {}))
        .filter(([lever, implied]) => same(values[lever], implied))
        .map(([lever]) => [lever, source.presets[preset][lever]]),
    );

  // What a lever brings with it when it is moved from nil, and takes away when it goes back.
  function follow(before, { lever }) {
    if (Boolean(values[lever]) === Boolean(before[lever])) return;
    for (const [other, value] of Object.entries(source.begins[lever] ?? {})) {
      values[other] = values[lever] ? value : source.presets[preset][other];
    }
  }

  function usual() {
    const [stated, areas] = [source.presets[preset], values.effort_by_area];
    const total = areas === stated.effort_by_area || areas === "none" ? {} : { effort_cap: Areas.totalOf(areas) };
    return { ...stated, ...impliedSince(stated), ...total };
  }

  const moves = () =>
    Object.entries(values)
      .filter(([lever, value]) => !same(value, usual()[lever]))
      .map(([lever, value]) => [lever, String(value ?? "") || "none"]);

  const query = () => new URLSearchParams([["fishery", source.fishery], ["preset", preset], ...moves(), ...extras]).toString();

  // Each key takes a value or a list of them, in place of those that it had.
  function setExtras(changes) {
    const added = Object.entries(changes).flatMap(([key, given]) => [given].flat().map((each) => [key, each]));
    apply(() => (extras = [...extras.filter(([key]) => !(key in changes)), ...added]));
  }

  // A limit in force that was typed as a catch must not be read as an effort.
  const keepsItsLimit = (rule, other) => source.limitKinds[rule] === source.limitKinds[other];

  // The assumptions that a user has made outlast a change of option; their decisions do not.
  function choosePreset(chosen) {
    const [before, after] = [source.presets[preset], source.presets[chosen]];
    if (!keepsItsLimit(values.rule, after.rule)) values.last_limit = after.last_limit;
    for (const lever of Object.keys(values)) {
      if (source.decisions.includes(lever) || !same(before[lever], after[lever])) {
        values[lever] = after[lever];
      }
    }
    preset = chosen;
  }

  // Once a decision has moved, the list holds no option, so that choosing the same one restores it.
  function showPreset() {
    const id = controls.find(({ lever }) => lever === "preset");
    const value = moves().some(([lever]) => source.decisions.includes(lever)) ? null : preset;
    if (!id || held.get(keyOf(id)) === value) return;
    held.set(keyOf(id), value);
    Dash.set_props(id, { value, placeholder: say("Changed from “{option}”", { option: source.shownLabels[preset] }) });
  }

  function apply(change, moved = []) {
    const before = { preset, extras, ...values };
    const ruleBefore = values.rule;
    change();
    if (moved.length) Object.assign(values, noLongerImplied(before, moved), impliedSince(before));
    for (const id of moved) follow(before, id);
    if (moved.some((id) => id.lever === "rule") && values.rule !== ruleBefore) {
      for (const lever of source.ofRules) values[lever] = null;
      if (!keepsItsLimit(values.rule, ruleBefore)) values.last_limit = null;
    }
    const after = { preset, extras, ...values };
    if (same(before, after)) return;
    for (const id of controls) {
      if (id.lever === "preset" || moved.includes(id) || same(before[id.lever], after[id.lever])) continue;
      show(id, after[id.lever]);
    }
    showPreset();
    // The half-typed numbers on the way to a whole one are no steps for Back.
    const box = moved.find((id) => TYPED.includes(id.part));
    Requests.ask(query(), Boolean(box) && keyOf(box) === typingIn);
    typingIn = box && keyOf(box);
    document.dispatchEvent(new Event("levers-moved"));
  }

  // A box that is left blank gets its lever's value back.
  document.addEventListener("focusout", () => {
    typingIn = plusTypedIn = null;
    setTimeout(() => {
      for (const id of controls) {
        const inUse = document.activeElement.id === JSON.stringify(id, ["lever", "part"]);
        const blank = TYPED.includes(id.part) && asNumber(held.get(keyOf(id))) === null;
        if (blank && !inUse && typeof values[id.lever] === "number") show(id, values[id.lever]);
      }
    }, 700);
  });

  // A number box drops "+" and "%", so it would read "85%" of a limit as 85 tonnes.
  document.addEventListener("beforeinput", (event) => {
    const box = event.target;
    const id = controls.find((each) => each.part === "box" && box.id === JSON.stringify(each, ["lever", "part"]));
    if (!id || !(id.lever in source.inForce)) return;
    box.setCustomValidity("");
    const replacesAll = box.selectionStart === 0 && box.selectionEnd === box.value.length;
    const typed = (replacesAll ? "" : box.value) + (event.data ?? "");
    if (typed.startsWith("+")) plusTypedIn = box;
    else if (!typed) plusTypedIn = null;
    if (!event.data?.includes("%")) return;
    event.preventDefault();
    const percent = Numbers.read(typed.replace("−", "-").replace("+", ""));
    const share = percent / 100 + Number(percent < 0 || plusTypedIn === box);
    const limit = (source.inForce[id.lever] ?? Number.NaN) * share;
    plusTypedIn = null;
    // It goes in as if it were typed, so that it overtakes the figures that were.
    Reflect.set(HTMLInputElement.prototype, "value", limit >= 0 ? Numbers.asTyped(Number(limit.toPrecision(10))) : "", box);
    box.dispatchEvent(new Event("input", { bubbles: true }));
    box.setCustomValidity(limit >= 0 ? "" : say("Type an amount, or a share of a limit that is in force."));
    box.reportValidity();
  });

  const inForce = (outlook) => Object.entries(outlook).every(([lever, value]) => values[lever] === value);

  function toggle(outlook) {
    const settings = inForce(outlook) ? source.presets[preset] : outlook;
    for (const lever of Object.keys(outlook)) values[lever] = settings[lever];
  }

  function undo(levers) {
    for (const lever of levers) values[lever] = source.presets[preset][lever];
  }

  function markOutlooks() {
    for (const button of all("[data-outlook]")) {
      button.setAttribute("aria-pressed", inForce(JSON.parse(button.dataset.outlook)));
    }
    for (const button of all(".segments button")) {
      button.setAttribute("aria-pressed", values[button.dataset.lever] === Number(button.dataset.value));
    }
  }
  whenPaintedOrMoved(markOutlooks);

  document.addEventListener("click", (event) => {
    const { lever, value, reset, outlook, extras: changes } = event.target.dataset;
    if (changes) setExtras(JSON.parse(changes));
    else if (reset) apply(() => undo(reset === "all" ? Object.keys(values) : reset.split(",")));
    else if (outlook) apply(() => toggle(JSON.parse(outlook)));
    else if (lever && value) apply(() => (values[lever] = Number(value)));
  });

  return Object.freeze({
    pins: () => extras.filter(([key]) => key === "pin").map(([, pin]) => pin),
    extra: (wanted) => extras.find(([key]) => key === wanted)?.[1],
    asPin(name) {
      const label = name || (moves().length ? "" : source.labels[preset]);
      return [preset, ...moves().map((move) => move.join("=")), ...(label ? [`name=${label}`] : [])].join(";");
    },
    setExtras,
    find(clicks, aim, move, limits) {
      const names = Dash.callback_context.states_list[2].map(({ id }) => id.limit);
      const stated = names.map((name, at) => `${name}=${limits[at] ?? ""};`).join("");
      if (clicks) setExtras({ find: `aim=${aim};${stated}move=${move}` });
    },
    view() {
      const { inputs_list: [boxes] } = Dash.callback_context;
      if (source) setExtras(Object.fromEntries(boxes.map(({ id, value }) => [id.view, value || []])));
    },
    value: (lever) => values[lever],
    set: (settings, chosen) =>
      apply(() => {
        if (chosen) choosePreset(chosen);
        Object.assign(values, settings);
      }),

    moved(_, state, wanted) {
      const inputs = Dash.callback_context.inputs_list[0];
      controls = inputs.map((input) => input.id);
      if (state.visit !== source?.visit) {
        [source, preset, values, extras] = [state, state.preset, { ...state.values }, state.extras];
        refused.clear();
        held = new Map(inputs.map(({ id, value }) => [keyOf(id), value]));
        Requests.begin(wanted);
        showPreset();
        return true;
      }
      const changed = inputs.filter(({ id, value }) => !same(value, held.get(keyOf(id))));
      const readControls = () => {
        for (const { id, value } of changed) {
          held.set(keyOf(id), value);
          const meant = parts[id.part].read(value, id.lever);
          if (id.lever === "preset") choosePreset(meant ?? preset);
          else if (accepted(id, meant) && meant !== undefined) values[id.lever] = meant;
        }
      };
      apply(readControls, changed.map((input) => input.id));
      return Dash.no_update;
    },
  });
})();
Dash.levers = Levers;
