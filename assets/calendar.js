// The calendar of planned closures. Each button names, in data-cells, the cells that it shuts.
(function () {
  const cellsOf = (button) => button.dataset.cells.split(" ");

  function show() {
    const closed = new Set(window.dash_clientside.levers.value("closures"));
    for (const button of document.querySelectorAll("[data-cells]")) {
      const shut = cellsOf(button).every((cell) => closed.has(cell));
      button.setAttribute("aria-pressed", shut);
      button.disabled = "offSeason" in button.dataset && !shut;
    }
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-cells]");
    if (!button) return;
    const closed = new Set(window.dash_clientside.levers.value("closures"));
    const change = button.getAttribute("aria-pressed") === "true" ? "delete" : "add";
    for (const cell of cellsOf(button)) closed[change](cell);
    window.dash_clientside.levers.set({ closures: [...closed].sort() });
  });
  for (const name of ["painted", "levers-moved"]) document.addEventListener(name, show);
})();
