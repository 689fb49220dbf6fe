// Figures are typed as the page's language writes them. The mark that is not its decimal mark may mean
// either thing: in English 1,250 is thousands while 12,5 and 0,125 are decimals, and in Spanish so are
// 1.250, 12.5 and 0.125.
const Numbers = (() => {
  const GROUPED = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const SUFFIXES = { k: 1e3, m: 1e6, b: 1e9 }; // for large sums, or "3 million" would be read as 3
  let otherTyped = false;

  const decimal = () => Language.spoken().decimal;
  const other = () => (decimal() === "," ? "." : ",");
  const otherGroups = () => Language.spoken().thousands === other();
  const withEnglishMarks = (text) => text.replace(/[.,]/g, (mark) => (mark === decimal() ? "." : ","));
  const asTyped = (number) => String(number).replace(".", decimal());

  // NaN for what is not a plain number. Where spaces group, as in French, 1.250 could be either.
  function read(typed) {
    const text = withEnglishMarks(typed.replace(/[\s$%’]/g, ""));
    if (GROUPED.test(text)) return otherGroups() ? Number(text.replaceAll(",", "")) : NaN;
    const plain = text.replace(",", ".");
    return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  }

  // Mantine's boxes drop the other mark, which turns 12,5 into 125. So it goes in as a decimal mark,
  // and comes out again if a third digit shows that it marked thousands.
  document.addEventListener("beforeinput", (event) => {
    const { target: box, data: typed } = event;
    if (!typed || !box.matches(".mantine-NumberInput-input")) return;
    const insert = (text) => {
      event.preventDefault();
      if (text) document.execCommand("insertText", false, text);
    };
    const refuse = () => {
      insert("");
      box.setCustomValidity(box.placeholder === say("none") ? say("Type a number, or clear the box for none.") : say("Type a number."));
      box.reportValidity();
    };
    const next = box.value.slice(0, box.selectionStart) + typed + box.value.slice(box.selectionEnd);
    if (!/^\d$/.test(typed)) otherTyped = typed === other();
    // In other languages an m may begin a thousand, or a thousand million.
    const takesSuffix = box.closest(".large-sum") && Language.spoken().code === "en";
    const [, sum, suffix] = (takesSuffix && next.match(/(\d[\d.,]*)\s*([kmb])/i)) || [];
    if (suffix) {
      box.select();
      insert(String(Math.round(read(sum) * SUFFIXES[suffix.toLowerCase()]) || ""));
    } else if (/\p{L}/u.test(typed) && !(/\d/.test(typed) && !box.closest(".large-sum"))) {
      refuse(); // Mantine would drop the letters, and with them any figure that they were typed over
    } else if (typed === other()) {
      insert(decimal());
    } else if (typed.includes(other())) {
      if (Number.isNaN(read(typed))) refuse();
      else insert(asTyped(read(typed)));
    } else if (otherTyped && otherGroups() && GROUPED.test(withEnglishMarks(next.replace(/[^-\d.,]/g, "")).replace(".", ","))) {
      otherTyped = false;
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
  document.addEventListener("focusout", () => (otherTyped = false));
  for (const name of ["input", "focusout"]) {
    document.addEventListener(name, ({ target }) => target.matches(".mantine-NumberInput-input") && target.setCustomValidity(""));
  }

  return Object.freeze({ read, asTyped });
})();
