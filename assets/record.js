// The record's boxes on the Advice page.
const RecordBoxes = (() => {
  const changed = () =>
    all("[data-cell]")
      .filter((box) => box.value !== box.defaultValue)
      .map((box) => ({ cell: box.dataset.cell, text: box.value, was: box.closest(".notice") ? null : box.defaultValue }));

  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.dataset.cell) target.closest(".notice, .card").querySelector("[data-action]").click();
  });

  document.addEventListener("input", ({ target }) => {
    if (target.dataset.cell) target.classList.toggle("is-changed", target.value !== target.defaultValue);
  });

  // Marks the box that a problem names, and goes to it.
  let problem = null;
  document.addEventListener("painted", () => {
    const newest = document.querySelector("[data-bad-cell], .asks-why");
    if (newest === problem) return;
    problem = newest;
    for (const box of all("[data-cell]")) {
      const isBad = box.dataset.cell === problem?.dataset.badCell;
      box.ariaInvalid = String(isBad);
      if (isBad) box.closest("details")?.setAttribute("open", "");
      if (isBad || problem?.contains(box)) box.focus();
    }
  });

  return Object.freeze({ changed });
})();
