// The Advice page: its list of contents, the boxes of its assumptions, and rows of one's own.
// The boxes stand outside the slots, so that an answer never takes one from under the typing.
(() => {
  const BETWEEN = "|";
  const AMOUNT = /^([+-]?)([\d.,]+)(%?)$/;
  const described = (key) => JSON.parse(document.querySelector(`[data-${key}]`)?.dataset[key] ?? "null");
  const typedOptions = () =>
    (Levers.extra("options") ?? "")
      .replaceAll("= ", "=+") // a plus that was typed in the address
      .split(BETWEEN)
      .map((each) => each.trim())
      .filter(Boolean);
  const setOptions = (options) => Levers.setExtras({ options: options.length ? [...new Set(options)].join(BETWEEN) : [] });
  const labelled = (label, box) => make("label", {}, make("span", {}, label), box);

  function assume(box) {
    const boxes = described("assumed");
    if (!box.isConnected || !boxes) return;
    const { limits, optional, whole } = boxes.find(({ name }) => name === box.name);
    const level = numberIn(box, limits, optional, whole);
    if (level === undefined) return;
    const { preset } = document.querySelector("[data-assumed]").dataset;
    const settings = { ...(preset ? Object.fromEntries(boxes.map(({ name, value }) => [name, value])) : {}), [box.name]: level };
    if (box.name === "data_lag_years" && level < 2) Object.assign(settings, { interim_catch: null }); // no year lies between
    Levers.set(settings, preset);
  }

  function showAssumptions(holder) {
    for (const { name, label, help, placeholder, value, disabled } of described("assumed") ?? []) {
      let box = holder.querySelector(`[name=${name}]`);
      if (!box) {
        holder.append(labelled("", decimalBox({ name, title: help })));
        box = holder.querySelector(`[name=${name}]`);
        whenTyped(box, () => assume(box));
      }
      box.previousSibling.textContent = label;
      Object.assign(box, { placeholder, disabled, ariaLabel: label });
      // What is typed stays until the server takes another value, so a refused one can be mended.
      if (box.dataset.taken !== String(value) && box !== document.activeElement) box.value = value === null ? "" : written(value);
      box.dataset.taken = String(value);
    }
  }

  // As the server reads it, or undefined. In the box for a change, 10 is a rise of 10%.
  function optionIn(box, lever, isChange) {
    const [, sign, digits, percent] = box.value.replace(/\s/g, "").replace("−", "-").match(AMOUNT) ?? [];
    const size = Numbers.read(digits ?? "");
    let fault = "";
    if (Number.isNaN(size)) fault = isChange ? "Type a percentage, such as −20." : "Type a number.";
    else if (sign === "-" && !percent && !isChange) fault = "Type a number of 0 or more.";
    else if (sign === "-" && size > 100) fault = "A cut cannot be more than 100%.";
    box.ariaInvalid = String(Boolean(fault));
    box.parentNode.dataset.fault = fault;
    if (fault) return undefined;
    return isChange ? `${lever}=${sign || "+"}${size}%` : `${lever}=${percent ? sign : ""}${size}${percent}`;
  }

  function showTyping(holder) {
    const ways = described("typing");
    if (!ways || holder.dataset.ways === JSON.stringify(ways)) return;
    holder.dataset.ways = JSON.stringify(ways);
    // A phone's keypad for decimals has no minus.
    const boxes = ways.map(([ariaLabel, , isChange]) => decimalBox({ ariaLabel, ...(isChange && { inputMode: "text", placeholder: "such as −20" }) }));
    const add = make("button", { className: "button" }, "Add a row");
    const form = make("form", { className: "boxes" }, ...boxes.map((box, at) => labelled(ways[at][0], box)), add);
    form.oninput = ({ target }) => {
      const box = boxes.find((each) => each === target);
      box.ariaInvalid = "false";
      box.parentNode.dataset.fault = "";
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      if (!boxes.some((box) => box.value.trim())) return boxes[0].focus();
      const added = boxes.map((box, at) => (box.value.trim() ? optionIn(box, ways[at][1], ways[at][2]) : undefined));
      for (const box of boxes.filter((_, at) => added[at])) box.value = "";
      setOptions([...typedOptions(), ...added.filter(Boolean)]);
    };
    holder.replaceChildren(form);
  }

  function markSection() {
    const [contents, buttons] = [document.querySelector(".advice .contents"), all("[data-section]")];
    if (!buttons.length) return;
    const isAtFoot = scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
    const line = isAtFoot ? innerHeight : contents.getBoundingClientRect().bottom + innerHeight / 8;
    const here = buttons.filter((each) => document.getElementById(each.dataset.section).getBoundingClientRect().top < line).at(-1) ?? buttons[0];
    if (here.ariaCurrent === "true") return;
    for (const button of buttons) button.ariaCurrent = String(button === here);
    contents.scrollLeft = here.offsetLeft - (contents.clientWidth - here.offsetWidth) / 2;
  }
  addEventListener("scroll", markSection, { passive: true });

  // Cards that fill as they come into sight would push away the one that was asked for.
  let goal = null;
  for (const name of ["wheel", "touchmove", "keydown", "pointerdown"]) addEventListener(name, () => (goal = null), { passive: true });

  document.addEventListener("painted", () => {
    if (!document.querySelector(".advice")) return;
    goal?.scrollIntoView();
    showAssumptions(document.querySelector("#assumptions"));
    showTyping(document.querySelector("#own-option"));
    markSection();
  });

  document.addEventListener("click", ({ target }) => {
    const { section, removeOption } = target.dataset;
    goal = section ? document.getElementById(section) : null;
    goal?.scrollIntoView();
    if (removeOption) setOptions(typedOptions().filter((each) => each !== removeOption));
  });
})();
