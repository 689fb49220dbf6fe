// Pinning the scenario on screen, under a name, for Compare.
(() => {
  const MOST = 12;
  const form = make("form", { className: "pin-form", popover: "auto" });
  form.innerHTML = `<label>Name this option <input maxlength="60" placeholder="optional"></label>
    <button class="button chief">Pin it</button><p role="status"></p>`;
  const [name, status] = [form.querySelector("input"), form.querySelector("p")];

  function tell(done = "") {
    const count = Levers.pins().length;
    const full = count >= MOST;
    form.querySelector("button").disabled = full;
    status.textContent = full ? `Compare holds ${MOST} options. Remove one there first.` : done;
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const pin = Levers.asPin(name.value.trim());
    if (Levers.pins().includes(pin)) return tell("That one is pinned already.");
    Levers.setExtras({ pin: [...Levers.pins(), pin] });
    form.hidePopover();
  };

  document.addEventListener("click", (event) => {
    const { pin } = event.target.dataset; // of a row that is not the scenario on screen
    if (pin && !Levers.pins().includes(pin)) Levers.setExtras({ pin: [...Levers.pins(), pin].slice(0, MOST) });
    if (event.target.id !== "pin") return;
    name.value = "";
    tell();
    document.body.appendChild(form).showPopover();
    name.focus();
  });

  whenPaintedOrMoved(() => {
    const link = document.querySelector("nav a[href*='compare?']");
    if (link) link.dataset.count = String(Levers.pins().length || "");
  });
})();
