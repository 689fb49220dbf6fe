// What the scripts share. They are sent as one, in the order of their names, so this comes first.
// A script that others call is one constant, such as Levers: frozen, so that its members are checked.
window.dash_clientside ??= {};
const Dash = window.dash_clientside;

const all = (selector) => [...document.querySelectorAll(selector)];
const written = (number) => Language.number(number, { maximumFractionDigits: 6 });

// The time makes it a change, even if the same is said twice.
const tellStore = (store, data = {}) => Dash.set_props(store, { data: { ...data, at: Date.now() } });

function whenPaintedOrMoved(show) {
  for (const name of ["painted", "levers-moved"]) document.addEventListener(name, show);
}

// Once the typing pauses, or the box is left.
function whenTyped(element, take) {
  const PAUSE_MS = 450;
  let timer = null;
  element.onchange = () => {
    clearTimeout(timer);
    take();
  };
  element.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(take, PAUSE_MS);
  };
}

/** @type {Make} */
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

function choice(ariaLabel, options, value) {
  const select = make("select", { ariaLabel }, ...options.map(([value, text]) => make("option", { value }, text)));
  return Object.assign(select, { value });
}

const decimalBox = (properties) => make("input", { inputMode: "decimal", autocomplete: "off", ...properties });
const numberBox = (ariaLabel, level, placeholder = "") =>
  make("input", { ariaLabel, placeholder, autocomplete: "off", value: level === null ? "" : written(level) });

function numberWanted(low, high, whole = false) {
  if (high >= 1e15) return low > 0 && low < 1 ? say("Not used. Type a number above 0.") : say("Not used. Type a number of {low} or more.", { low });
  const span = { low: written(low), high: written(high) };
  return whole ? say("Not used. Type a whole number from {low} to {high}.", span) : say("Not used. Type a number from {low} to {high}.", span);
}

// undefined, and marked in its box, if it cannot be used.
function numberIn(box, limits, optional = false, whole = false) {
  const [low, high] = limits;
  const typed = box.value.trim().replace("−", "-");
  const level = optional && ["", "none", say("none")].includes(typed) ? null : Numbers.read(typed);
  const fits = level === null || (level >= low && level <= high && (!whole || Number.isInteger(level)));
  box.ariaInvalid = String(!fits);
  box.parentNode.dataset.fault = fits ? "" : numberWanted(low, high, whole);
  return fits ? level : undefined;
}
