// A typed comma marks thousands in 1,250, and is a decimal mark in 12,5 and 0,125.
const Numbers = (() => {
  const GROUPED = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const SUFFIXES = { k: 1e3, m: 1e6, b: 1e9 }; // for large sums, or "3 million" would be read as 3
  let commaTyped = false;

  // NaN for what is not a plain number.
  function read(typed) {
    const text = typed.replace(/[\s$%]/g, "");
    const plain = GROUPED.test(text) ? text.replaceAll(",", "") : text.replace(",", ".");
    return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  }

  // Mantine's boxes drop every comma, which turns 12,5 into 125. So a comma goes in as a point,
  // and comes out again if a third digit shows that it marked thousands.
  document.addEventListener("beforeinput", (event) => {
    const { target: box, data: typed } = event;
    if (!typed || !box.matches(".mantine-NumberInput-input")) return;
    const insert = (text) => {
      event.preventDefault();
      if (text) document.execCommand("insertText", false, text);
    };
    const next = box.value.slice(0, box.selectionStart) + typed + box.value.slice(box.selectionEnd);
    if (!/^\d$/.test(typed)) commaTyped = typed === ",";
    const [, sum, suffix] = (box.closest(".large-sum") && next.match(/(\d[\d.,]*)\s*([kmb])/i)) || [];
    if (suffix) {
      box.select();
      insert(String(Math.round(read(sum) * SUFFIXES[suffix.toLowerCase()]) || ""));
    } else if (/\p{L}/u.test(typed) && !/\d/.test(typed)) {
      // Mantine would drop the letters, and with them any figure that they were typed over.
      insert("");
      box.setCustomValidity(/^no/.test(box.placeholder) ? "Type a number, or clear the box for none." : "Type a number.");
      box.reportValidity();
    } else if (typed === ",") {
      insert(".");
    } else if (typed.includes(",")) {
      insert(Number.isNaN(read(typed)) ? "" : String(read(typed)));
    } else if (commaTyped && GROUPED.test(next.replace(/[^-\d.,]/g, "").replace(".", ","))) {
      commaTyped = false;
      box.select();
      insert(next.replace(/[^-\d]/g, ""));
    }
  });

  // Typing replaces a lever's figure. Mantine would select it on a timer, which on a busy page can
  // come after the first key, so that 90 becomes 0.
  let justEntered = null;
  document.addEventListener("focusin", ({ target }) => {
    justEntered = target.matches(".mantine-NumberInput-input[id*=lever]") ? target : null;
    justEntered?.select();
  });
  document.addEventListener("click", ({ target }) => {
    if (target === justEntered && target.selectionStart === target.selectionEnd) target.select();
    justEntered = null;
  });
  document.addEventListener("keydown", () => (justEntered = null));
  document.addEventListener("focusout", () => (commaTyped = false));
  for (const name of ["input", "focusout"]) {
    document.addEventListener(name, ({ target }) => target.matches(".mantine-NumberInput-input") && target.setCustomValidity(""));
  }

  return Object.freeze({ read });
})();
