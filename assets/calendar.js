// The calendar of planned closures. Each button names, in data-cells, the cells that it shuts.
(() => {
  const cellsOf = (button) => button.dataset.cells.split(" ");

  function show() {
    const closed = new Set(Levers.value("closures"));
    for (const button of all("[data-cells]")) {
      const shut = cellsOf(button).every((cell) => closed.has(cell));
      button.setAttribute("aria-pressed", shut);
      button.disabled = "offSeason" in button.dataset && !shut;
    }
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-cells]");
    if (!button) return;
    const closed = new Set(Levers.value("closures"));
    const change = button.getAttribute("aria-pressed") === "true" ? "delete" : "add";
    for (const cell of cellsOf(button)) closed[change](cell);
    Levers.set({ closures: [...closed].sort() });
  });
  whenPaintedOrMoved(show);
})();
