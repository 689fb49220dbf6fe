// Ranking the options on a phone: for a ballot, or for a code from the take-home file. It needs no Dash.
(() => {
  const RETRY_MS = 2000;
  let ranking = null; // the letters, the best first
  let retry = null;

  const factsOf = (form) => JSON.parse(form.dataset.ranking);
  const tell = (form, ...words) => form.querySelector("[role=status]").replaceChildren(...words);

  function show(form) {
    for (const option of form.querySelectorAll("[data-letter]")) {
      const place = ranking.indexOf(option.dataset.letter);
      option.ariaPressed = String(place >= 0);
      option.querySelector(".place").textContent = place < 0 ? "" : String(place + 1);
    }
  }

  // As models/ballot.py has them.
  function checkSigns(text, signs) {
    const total = [...text].reduce((sum, sign) => (sum * 257 + sign.charCodeAt(0)) % 953, 0);
    return signs[Math.floor(total / signs.length)] + signs[total % signs.length];
  }

  // A later code from this phone replaces its earlier one. It is made afresh for each meeting.
  const phones = {};
  function phoneFor({ agenda, signs }) {
    const key = `trynet-phone-${agenda}`;
    phones[key] ??= Array.from(crypto.getRandomValues(new Uint32Array(4)), (each) => signs[each % signs.length]).join("");
    try {
      localStorage.setItem(key, localStorage.getItem(key) ?? phones[key]);
      return localStorage.getItem(key);
    } catch {
      return phones[key]; // storage is switched off
    }
  }

  function giveCode(form, facts, sector) {
    const stated = `${ranking}-${sector}-${phoneFor(facts)}`;
    const code = make("output", {}, stated + checkSigns(facts.agenda + stated, facts.signs));
    tell(form, say("Send this code to the chair, or read it out. It holds no name."), code);
  }

  async function send(form, sector) {
    clearTimeout(retry);
    const asked = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ ranking, sector }) };
    const reply = await fetch(location.href, asked).then((answer) => answer.json()).catch(() => null);
    form.dataset.sent = String(Boolean(reply?.counted));
    tell(form, reply?.said ?? say("Not sent yet. Keep this page open, and it will try again."));
    if (!reply || reply.later) retry = setTimeout(() => send(form, sector), RETRY_MS * (1 + Math.random()));
  }

  function changed(form) {
    clearTimeout(retry);
    form.dataset.sent = "false";
    tell(form);
  }

  document.addEventListener("click", ({ target }) => {
    const form = target.closest("[data-ranking]");
    if (!form) return;
    ranking ??= "";
    const [letter, facts] = [target.closest("[data-letter]")?.dataset.letter, factsOf(form)];
    const sector = Number(form.querySelector("select").value);
    if (letter) {
      ranking = ranking.includes(letter) ? ranking.replace(letter, "") : ranking + letter;
      changed(form);
      show(form);
    } else if (target.dataset.send) {
      if (!ranking) tell(form, say("Tap your first choice."));
      else if (facts.agenda) giveCode(form, facts, sector);
      else send(form, sector);
      form.querySelector("[role=status]").scrollIntoView({ block: "nearest" });
    }
  });
  document.addEventListener("change", ({ target }) => target.closest("[data-ranking]") && changed(target.closest("[data-ranking]")));

  // A phone that comes back sees its own answer.
  const form = document.querySelector("[data-ranking]");
  const earlier = form && factsOf(form).earlier;
  if (earlier) {
    ranking = earlier.ranking;
    form.querySelector("select").value = String(earlier.sector);
    form.dataset.sent = "true";
    tell(form, earlier.said);
    show(form);
  }
})();
