// The Data pages: the grid's rows, the table of many stocks, and changes to a saved fishery.
(() => {
  // Stocks that could not be fitted stay at the bottom.
  function sortBy(heading) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const each of heading.parentNode.cells) each.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const body = heading.closest("table").tBodies[0];
    const key = (row) => row.cells[heading.cellIndex]?.dataset.order ?? "";
    const order = (one, other) => Number(!one) - Number(!other) || sign * (Number.isNaN(one - other) ? one.localeCompare(other) : one - other);
    body.append(...[...body.rows].sort((one, other) => order(key(one), key(other))));
  }

  function changeRows(change) {
    const grid = window.dash_ag_grid.getApi("grid");
    grid.stopEditing();
    const rows = [];
    grid.forEachNode((node) => rows.push({ ...node.data }));
    const at = change(rows, grid.getFocusedCell()?.rowIndex);
    Dash.set_props("grid", { rowData: rows });
    if (at !== undefined) setTimeout(() => grid.ensureIndexVisible(at), 150);
  }

  const ROW_CHANGES = {
    add: (rows) => rows.push({ c0: String(Math.max(0, ...rows.map((row) => Number(row.c0) || 0)) + 1) }) - 1,
    remove: (rows, focused) => void (focused !== undefined && rows.splice(focused, 1)),
  };

  // A year that has no row gets one, in its place.
  function fillCells(rows, { years, columns, text }) {
    for (const year of years) {
      const rowOf = () => rows.find((row) => Number.parseInt(row.c0, 10) === year);
      const later = rows.findIndex((row) => Number.parseInt(row.c0, 10) > year);
      if (!rowOf()) rows.splice(Math.max(later, 0), 0, { c0: String(year) });
      for (const column of columns) rowOf()[`c${column}`] = text;
    }
  }

  document.addEventListener("click", (event) => {
    const { fill, fitAll, oneWhole, rows, action, fishery, version, option } = event.target.dataset;
    if (fill) changeRows((rows) => fillCells(rows, JSON.parse(fill)));
    if (fitAll) tellStore("many");
    if (oneWhole) tellStore("one-whole");
    if (event.target.matches(".sorts")) sortBy(event.target.parentNode);
    if (rows) changeRows(ROW_CHANGES[rows]);
    if (!action) return;
    const typed = { name: document.querySelector("#new-name")?.value, cells: RecordBoxes.changed() };
    tellStore("action", { action, fishery, version, option, query: location.search, ...typed });
  });

  // The answer to a button may be far above it.
  let problem = "";
  document.addEventListener("painted", () => {
    const slot = document.querySelector("[data-slot=action-problem]");
    if (slot?.innerHTML && slot.innerHTML !== problem) slot.scrollIntoView({ block: "center" });
    problem = slot?.innerHTML ?? "";
  });

  // Marks the cell that a problem names, and brings it into view.
  const marker = document.head.appendChild(document.createElement("style"));
  document.addEventListener("painted", async () => {
    const { row, column } = document.querySelector("[data-row][data-column]")?.dataset ?? {};
    const rule = row ? `#grid [row-index="${row}"] [col-id="c${column}"] { background: #fdeae2; box-shadow: inset 0 0 0 2px var(--limit); }` : "";
    if (rule === marker.textContent) return;
    marker.textContent = rule;
    if (!row) return;
    const grid = await window.dash_ag_grid.getApiAsync("grid");
    grid.ensureIndexVisible(Number(row), "middle");
    grid.ensureColumnVisible(`c${column}`);
  });
})();
