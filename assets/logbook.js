// A logbook stays in the browser, and is sent afresh for each run: the server keeps no raw row.
const Logbook = (() => {
  const MOST_BYTES = 1e9;

  async function send(given) {
    const file = given.files?.[0];
    if (file?.size > MOST_BYTES) return tellStore("logbook", { fault: `${file.name} is over the limit of 1 GB. Keep only the columns that you need.` });
    const rules = all("[data-options] [name]").map((control) => [control.name, control.value.trim()]);
    const asked = { name: file?.name ?? "", example: given.example, options: { ...Object.fromEntries(rules), ...given.options } };
    Painter.paint({ slots: { "logbook-result": "<p>Sending the file…</p>", stage: "" } });
    try {
      const headers = { "Trynet-Logbook": encodeURIComponent(JSON.stringify(asked)) };
      const reply = await fetch(Pages.within("logbook"), { method: "POST", headers, body: file ?? "" });
      tellStore("logbook", await reply.json());
    } catch {
      tellStore("logbook", { fault: "The file did not reach the server. Check that it is running, and choose the file again." });
    }
  }

  return Object.freeze({ send });
})();
