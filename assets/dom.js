// What the controls that are not Dash components share: making elements, and reading a typed number.
(function () {
  const written = (number) => number.toLocaleString("en", { maximumFractionDigits: 6 }).replace("-", "−");

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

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

  const numberBox = (ariaLabel, level, placeholder = "") =>
    make("input", { ariaLabel, placeholder, autocomplete: "off", value: level === null ? "" : written(level) });

  // undefined, and marked in its box, if it cannot be used.
  function numberIn(box, [low, high], optional, whole) {
    const typed = box.value.trim().replace("−", "-");
    const level = optional && ["", "none"].includes(typed) ? null : window.dash_clientside.numbers.read(typed);
    const fits = level === null || (level >= low && level <= high && (!whole || Number.isInteger(level)));
    const span = high < 1e15 ? `from ${written(low)} to ${written(high)}` : low ? "above 0" : "of 0 or more";
    box.ariaInvalid = !fits;
    box.parentNode.dataset.fault = fits ? "" : `Not used. Type a ${whole ? "whole " : ""}number ${span}.`;
    return fits ? level : undefined;
  }

  window.dash_clientside = Object.assign(window.dash_clientside || {}, { dom: { written, make, shape, choice, numberBox, numberIn } });
})();
