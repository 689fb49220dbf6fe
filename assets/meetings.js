// The chair's buttons, and the count of answers while a ballot is open.
(() => {
  const POLL_MS = 1000;
  const fields = () => all("[data-meeting-field]");

  document.addEventListener("click", ({ target }) => {
    const deed = target.dataset.meetingDeed;
    if (!deed) return;
    const query = new URLSearchParams(location.search);
    // The address may not yet have caught up with what was typed.
    for (const box of all(".paper textarea[name]")) query.set(box.name, box.value);
    const [hands, codes] = [target.closest("[data-hands]"), target.closest("[data-codes]")];
    const changed = fields().filter((box) => box.value !== box.dataset.was);
    tellStore("action", {
      action: "meeting",
      deed,
      fishery: query.get("fishery"),
      key: document.querySelector("[data-meeting]")?.dataset.meeting,
      query: String(query),
      hall: Boolean(target.closest(".hall")),
      fields: Object.fromEntries(changed.map((box) => [box.dataset.meetingField, [box.value, box.dataset.was]])),
      counts: hands && [...hands.querySelectorAll("input")].map((box) => box.value),
      sector: hands?.querySelector("select").value,
      codes: codes?.querySelector("textarea").value,
    });
  });

  // An option brings its limit with it.
  document.addEventListener("change", ({ target }) => {
    const limit = document.querySelector("[data-meeting-field=limit]");
    if (limit && target.dataset.meetingField === "option") limit.value = target.querySelector(":checked").dataset.limit ?? "";
  });

  let problem = null;
  document.addEventListener("painted", () => {
    const newest = document.querySelector("[data-slot=meeting-problem] .notice");
    if (newest === problem) return;
    problem = newest;
    problem?.scrollIntoView({ block: "nearest" });
    const box = fields().find((each) => each.dataset.meetingField === problem?.dataset.overtaken);
    if (box) box.dataset.was = problem.dataset.theirs;
  });

  async function poll() {
    const count = document.querySelector(".slide:not([hidden]) [data-answers]");
    if (count) {
      const news = await fetch(count.dataset.answers).then((reply) => reply.json()).catch(() => null);
      count.textContent = news ? sayCount(news.answered + Number(count.dataset.byHand), "{count} has answered", "{count} have answered") : say("No answer from the server. Every answer so far is safe.");
      if (news && !news.open) Requests.again();
    }
    setTimeout(poll, POLL_MS);
  }
  poll();
})();
