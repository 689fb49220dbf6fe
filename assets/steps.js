// Walks the steps that add a fishery, and marks the field that a problem names.
(() => {
  const has = (stage) => Boolean(document.querySelector(`.has-${stage}`));
  const fieldAt = (path) => all("input").find((box) => box.id.includes(`"field":${JSON.stringify(path)}`));
  const current = () => Number(document.querySelector(".adding")?.dataset.step ?? 0);

  // An assessment by age has no use for some steps, which then have no title.
  const titles = () => all(".path li").map(({ dataset }) => (has("ages") ? dataset.byAge : dataset.title));

  function retitle() {
    const kept = titles().flatMap((title, at) => (title ? [{ title, at }] : []));
    for (const [at, mark] of all(".path li").entries()) mark.hidden = !titles()[at];
    for (const [place, { title, at }] of kept.entries()) {
      const [mark, step] = [all(".path li")[at], all(".step")[at]];
      const [next, back] = [step.querySelector(".next"), step.querySelector(".back")];
      mark.querySelector("b").textContent = String(place + 1);
      mark.querySelector("span").textContent = title;
      if (next) next.textContent = `Next: ${kept[place + 1].title.toLowerCase()}`;
      if (next) next.dataset.toStep = kept[place + 1].at;
      if (back) back.dataset.toStep = kept[place - 1].at;
    }
  }

  function show() {
    for (const [at, button] of all(".path button").entries()) {
      button.disabled = at > 0 && !has("history");
      button.ariaCurrent = at === current() ? "step" : null;
    }
    for (const [at, step] of all(".step").entries()) step.inert = at !== current();
  }

  // A step that is passed over takes its usual answers, so the fit starts by itself.
  function go(place) {
    document.querySelector(".adding").dataset.step = place;
    show();
    scrollTo(0, 0);
    if (place > 1 && !has("fit") && !has("job") && !has("ages")) document.getElementById("fit").click();
    if (place === all(".step").length - 1) tellStore("review");
  }

  document.addEventListener("click", (event) => {
    const { toStep, toField, fitInstead } = event.target.closest("button")?.dataset ?? {};
    if (fitInstead) Dash.set_props({ field: "model/kind", part: "fit" }, { value: "state-space" });
    if (toStep) go(Number(toStep));
    const box = toField && fieldAt(toField);
    if (!box) return;
    if (box.closest(".step")) go(all(".step").indexOf(box.closest(".step")));
    box.closest("details")?.setAttribute("open", "");
    box.focus();
  });

  document.addEventListener("painted", () => {
    if (document.querySelector(".path")) {
      retitle();
      if (!titles()[current()]) go(0);
      show();
    }
    for (const box of all(".at-fault")) box.classList.remove("at-fault");
    for (const each of all("[data-to-field]")) fieldAt(each.dataset.toField)?.parentNode.classList.add("at-fault");
  });
})();
