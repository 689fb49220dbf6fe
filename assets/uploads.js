// Gets a user's files to the server, with their answers to whatever the files leave open.
const Uploads = (() => {
  const MOST_BYTES = { table: 5e6, all: 20e6 };
  const OF_A_TOOL = /\.(sso|zip|rdata|rda|rds|gz|bz2|xz)$/i; // as in services/reading/cells.py
  const SIDE_FILES = ["draws", "map", "trips"]; // beside the table, whose own files and answers are kept
  let store = "given";
  let given = { files: [], options: {} };

  const send = () => (store === "logbook" ? Logbook.send(given) : tellStore(store, given));

  function begin(chosenStore, contents) {
    store = chosenStore;
    given = { ...contents, options: {} };
    if (document.querySelector("[data-slot=many] *")) Dash.set_props("many", { data: {} });
    send();
  }

  const encoded = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
      reader.onerror = reject;
      reader.readAsDataURL(file);
    });

  // A file past its limit is never read: the server is told its name, and refuses it.
  async function take(list, chosenStore) {
    if (!list.length) return;
    if (chosenStore === "logbook") return begin(chosenStore, { files: [...list] });
    const total = [...list].reduce((sum, file) => sum + file.size, 0);
    const files = await Promise.all([...list].map(async (file) => {
      const fits = total <= MOST_BYTES.all && (file.size <= MOST_BYTES.table || ["rain", "lengths"].includes(chosenStore) || OF_A_TOOL.test(file.name));
      return { name: file.name, content: fits ? await encoded(file).catch(() => "") : null };
    }));
    if (SIDE_FILES.includes(chosenStore)) tellStore(chosenStore, { files, options: {} });
    else begin(chosenStore, { files });
  }

  function pick(chosenStore) {
    const input = make("input", { type: "file", multiple: !["map", "logbook"].includes(chosenStore) });
    input.onchange = () => take(input.files, chosenStore);
    input.click();
  }

  function remember(change) {
    const roles = change.roles === null ? {} : { ...given.options.roles, ...change.roles };
    given = { ...given, options: { ...given.options, ...change, roles } };
  }

  function answer(change) {
    remember(change);
    send();
    if (document.querySelector(".many")) setTimeout(() => document.querySelector(".needs-table").scrollIntoView({ behavior: "smooth" }), 900);
  }

  // Only one column of a sheet can be the year. A logbook is slow to send, so it waits for its button.
  document.addEventListener("change", ({ target }) => {
    if (target.dataset.chooses) answer({ [target.dataset.chooses]: target.value || null });
    if (!target.dataset.marks) return;
    const isNewYear = target.value === "year" && target.closest(".sheet");
    const others = Object.entries(given.options.roles ?? {}).filter(([, role]) => !isNewYear || role !== "year");
    remember({ roles: null });
    remember({ roles: { ...Object.fromEntries(others), [target.dataset.marks]: target.value } });
    if (store !== "logbook") answer({});
  });

  document.addEventListener("chart-made", ({ target }) => {
    if (target.closest("#chart-stocks")) target.on("plotly_click", ({ points }) => answer(points[0].customdata));
  });

  // Files that belong on another page follow the link to it.
  function carry(chosenStore) {
    const { files } = given;
    const watcher = new MutationObserver(() => {
      if (dropStore() !== chosenStore) return;
      watcher.disconnect();
      setTimeout(() => begin(chosenStore, { files }));
    });
    watcher.observe(document.getElementById("page"), { childList: true, subtree: true });
  }

  document.addEventListener("click", ({ target }) => {
    const { dataset } = target;
    if (dataset.carry) carry(dataset.carry);
    const asker = target.closest("[data-answers-to]")?.dataset.answersTo;
    if (dataset.pickFiles) pick(dataset.pickFiles);
    if (dataset.example) begin(dataset.example, { example: true, which: dataset.which });
    if (dataset.answer && asker) tellStore(asker, JSON.parse(dataset.answer));
    else if (dataset.answer) answer(JSON.parse(dataset.answer));
  });

  // Left to itself, the browser would leave the page to show the file.
  const dropStore = () => document.querySelector(".drop")?.dataset.store;
  document.addEventListener("dragover", (event) => dropStore() && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!dropStore()) return;
    event.preventDefault();
    take(event.dataTransfer.files, dropStore());
  });

  document.addEventListener("paste", (event) => {
    if (event.target.id !== "paste") return;
    event.preventDefault();
    take([new File([event.clipboardData.getData("text/plain")], "Pasted cells")], dropStore());
  });

  return Object.freeze({ send });
})();
