// The Data pages: getting files in, the grid's rows, and changes to a saved fishery.
(() => {
  const MOST_BYTES = { table: 5e6, all: 20e6 };
  let given = { files: [], options: {} };

  const encoded = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
      reader.onerror = reject;
      reader.readAsDataURL(file);
    });

  // A file past its limit is never read: the server is told its name, and refuses it.
  async function take(list, store) {
    const total = [...list].reduce((sum, file) => sum + file.size, 0);
    const files = await Promise.all([...list].map(async (file) => {
      const fits = total <= MOST_BYTES.all && (file.size <= MOST_BYTES.table || store === "rain" || /\.(zip|sso|rdata|rda|rds)$/i.test(file.name));
      return { name: file.name, content: fits ? await encoded(file).catch(() => "") : null };
    }));
    if (!files.length) return;
    if (store === "given") given = { files, options: {} };
    if (store === "given" && document.querySelector("[data-slot=many] *")) Dash.set_props("many", { data: {} });
    Dash.set_props(store, { data: { files, options: {}, at: Date.now() } });
  }

  function pick(store) {
    const input = make("input", { type: "file", multiple: !["draws", "map"].includes(store) });
    input.onchange = () => take(input.files, store);
    input.click();
  }

  function answer(change) {
    const roles = change.roles === null ? {} : { ...given.options.roles, ...change.roles };
    given = { ...given, options: { ...given.options, ...change, roles } };
    Dash.set_props("given", { data: given });
    if (document.querySelector(".many")) setTimeout(() => document.querySelector(".needs-table").scrollIntoView({ behavior: "smooth" }), 900);
  }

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

  // Only one column can be the year.
  document.addEventListener("change", ({ target: { dataset, value } }) => {
    if (!dataset.marks) return;
    const others = Object.entries(given.options.roles ?? {}).filter(([, role]) => role !== "year" || value !== "year");
    given = { ...given, options: { ...given.options, roles: Object.fromEntries(others) } };
    answer({ roles: { [dataset.marks]: value } });
  });

  document.addEventListener("chart-made", ({ target }) => {
    if (target.closest("#chart-stocks")) target.on("plotly_click", ({ points }) => answer(points[0].customdata));
  });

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

  document.addEventListener("click", (event) => {
    const { pickFiles, answer: change, rows, action, fishery, version, option } = event.target.dataset;
    if (pickFiles) pick(pickFiles);
    if (event.target.dataset.fitAll) Dash.set_props("many", { data: { at: Date.now() } });
    if (event.target.matches(".sorts")) sortBy(event.target.parentNode);
    if (event.target.dataset.example) Dash.set_props(event.target.dataset.example, { data: { example: true, which: event.target.dataset.which, at: Date.now() } });
    if (change) answer(JSON.parse(change));
    if (rows) changeRows(ROW_CHANGES[rows]);
    if (action) {
      const name = document.querySelector("#new-name")?.value;
      Dash.set_props("action", { data: { action, fishery, version, option, name, at: Date.now() } });
    }
  });

  const dropStore = () => document.querySelector(".drop").dataset.store;
  for (const name of ["dragover", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!document.querySelector(".drop")) return;
      event.preventDefault(); // or the browser would leave the page to show the file
      if (event instanceof DragEvent && name === "drop") take(event.dataTransfer.files, dropStore());
    });
  }

  document.addEventListener("paste", (event) => {
    if (event.target.id !== "paste") return;
    event.preventDefault();
    take([new File([event.clipboardData.getData("text/plain")], "Pasted cells")], dropStore());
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
