// Pinning the scenario on screen, under a name, for Compare.
(() => {
  const MOST = 12;
  const form = make("form", { className: "pin-form", popover: "auto" });
  const [name, status] = [make("input", { maxLength: 60 }), make("p", { role: "status" })];

  function tell(done = "") {
    const count = Levers.pins().length;
    const full = count >= MOST;
    form.querySelector("button").disabled = full;
    status.textContent = full ? say("Compare holds {most} options. Remove one there first.", { most: MOST }) : done;
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const pin = Levers.asPin(name.value.trim());
    if (Levers.pins().includes(pin)) return tell(say("That one is pinned already."));
    Levers.setExtras({ pin: [...Levers.pins(), pin] });
    form.hidePopover();
  };

  document.addEventListener("click", (event) => {
    const { pin } = event.target.dataset; // of a row that is not the scenario on screen
    if (pin && !Levers.pins().includes(pin)) Levers.setExtras({ pin: [...Levers.pins(), pin].slice(0, MOST) });
    if (event.target.id !== "pin") return;
    Object.assign(name, { value: "", placeholder: say("optional") });
    form.replaceChildren(make("label", {}, say("Name this option"), " ", name), " ", make("button", { className: "button chief" }, say("Pin it")), status);
    tell();
    document.body.appendChild(form).showPopover();
    name.focus();
  });

  whenPaintedOrMoved(() => {
    const link = document.querySelector("nav a[href*='compare?']");
    if (link) link.dataset.count = String(Levers.pins().length || "");
  });
})();
