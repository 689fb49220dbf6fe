// A logbook stays in the browser, and is sent afresh for each run: the server keeps no raw row.
const Logbook = (() => {
  const MOST_BYTES = 1e9;
  const tell = (data) => Dash.set_props("logbook", { data: { ...data, at: Date.now() } });
  let [file, answers] = [null, { roles: {} }];

  function options() {
    const typed = all("[data-options] input[name]").map((box) => [box.name, box.value.trim()]);
    const chosen = all("select[data-option]").map((list) => [list.dataset.option, list.value]);
    const { roles, ...others } = answers;
    return { ...Object.fromEntries([...typed, ...chosen]), ...others, roles };
  }

  async function run() {
    if (!file) return;
    if (file.size > MOST_BYTES) return tell({ fault: `${file.name} is over the limit of 1 GB. Keep only the columns that you need.` });
    const asked = { name: file.name, example: file.example, options: options() };
    const results = document.querySelector("[data-slot=logbook-result]");
    Painter.paint({ slots: { [results.dataset.slot]: "<p>Sending the file…</p>" } });
    try {
      const reply = await fetch(Pages.within("logbook"), {
        method: "POST",
        headers: { "Trynet-Logbook": encodeURIComponent(JSON.stringify(asked)) },
        body: file.example ? "" : file,
      });
      tell(await reply.json());
    } catch {
      tell({ fault: "The file did not reach the server. Check that it is running, and choose the file again." });
    }
  }

  function begin(chosen) {
    [file, answers] = [chosen, { roles: {} }];
    run();
  }

  function answer({ roles, ...others }) {
    answers = { ...answers, ...others, roles: { ...answers.roles, ...roles } };
  }

  document.addEventListener("change", ({ target }) => {
    if (target.dataset?.columnRole) answer({ roles: { [target.dataset.columnRole]: target.value } });
  });

  document.addEventListener("click", ({ target }) => {
    const { logbook: action, logbookAnswer } = target.dataset;
    if (action === "choose") {
      const input = make("input", { type: "file" });
      input.onchange = () => input.files.length && begin(input.files[0]);
      input.click();
    }
    if (action === "example") begin({ name: "", example: true });
    if (logbookAnswer) answer(JSON.parse(logbookAnswer));
    if (action === "run" || logbookAnswer) run();
  });

  return Object.freeze({ run });
})();
