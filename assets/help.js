// One tooltip serves every "?" button. It opens on hover, on a tap and from the keyboard.
(() => {
  const MARGIN = 8;
  const tip = make("div", { className: "help-text", role: "tooltip" });

  function follow(event) {
    const button = event.target.closest?.(".help");
    if (!button) return tip.remove();
    tip.textContent = button.dataset.help;
    tip.lang = button.closest("[lang]")?.lang ?? "";
    (document.fullscreenElement ?? document.body).append(tip);
    const { left, top, bottom, width } = button.getBoundingClientRect();
    const centred = left + width / 2 - tip.offsetWidth / 2;
    const above = top - tip.offsetHeight - MARGIN;
    tip.style.left = `${Math.max(MARGIN, Math.min(centred, innerWidth - tip.offsetWidth - MARGIN))}px`;
    tip.style.top = `${above > MARGIN ? above : bottom + MARGIN}px`;
  }

  for (const name of ["mouseover", "focusin", "click"]) document.addEventListener(name, follow);
  document.addEventListener("keydown", (event) => event.key === "Escape" && tip.remove());
  document.addEventListener("scroll", () => {
    if (tip.isConnected) follow({ target: document.activeElement });
  }, true);
})();
