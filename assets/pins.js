// Pinning the scenario on screen, under a name, for Compare.
(function () {
  const MOST = 12;
  const levers = () => window.dash_clientside.levers;
  const form = Object.assign(document.createElement("form"), { className: "pin-form", popover: "auto" });
  form.innerHTML = `<label>Name this option <input maxlength="60" placeholder="optional"></label>
    <button class="button chief">Pin it</button><p role="status"></p>`;
  const [name, status] = [form.querySelector("input"), form.querySelector("p")];

  function tell(done = "") {
    const count = levers().pins().length;
    const full = count >= MOST;
    form.querySelector("button").disabled = full;
    status.textContent = full ? `Compare holds ${MOST} options. Remove one there first.` : done;
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const pin = levers().asPin(name.value.trim());
    if (levers().pins().includes(pin)) return tell("That one is pinned already.");
    levers().setExtras({ pin: [...levers().pins(), pin] });
    form.hidePopover();
  };

  document.addEventListener("click", (event) => {
    if (event.target.id !== "pin") return;
    name.value = "";
    tell();
    document.body.appendChild(form).showPopover();
    name.focus();
  });

  for (const moment of ["painted", "levers-moved"]) {
    document.addEventListener(moment, () => {
      const link = document.querySelector("nav a[href*='compare?']");
      if (link) link.dataset.count = levers().pins().length || "";
    });
  }
})();
