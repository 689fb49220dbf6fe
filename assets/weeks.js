// The boxes for this season's weeks. What is typed goes into the address as it stands, and the
// server says what it cannot use.
(() => {
  const boxAt = (week, column) => document.querySelector(`#weeks [data-at="${week}-${column}"]`);
  const count = () => Number(document.getElementById("weeks").dataset.weeks);

  function send() {
    if (!document.getElementById("weeks")) return;
    const typed = (week) => [0, 1].map((column) => boxAt(week, column).value.replace(/[;:]/g, "?")).join(":");
    const text = Array.from({ length: count() }, (_, week) => typed(week)).join(";").replace(/(^|;):(;:)*$/, "");
    Levers.setExtras({ weeks: text || [] });
  }

  function fill(text) {
    const weeks = text.split(";").map((week) => week.split(":"));
    for (const box of all("#weeks input")) {
      const [week, column] = box.dataset.at.split("-");
      box.value = weeks[week]?.[column] ?? "";
    }
  }

  // The server reads pasted cells, as it reads any table. One figure alone is as if it were typed.
  let pasted = {};
  function paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\r\n;]|\d +\d/.test(text.trim()) || !event.target.dataset.at) return;
    event.preventDefault();
    const [week, box] = event.target.dataset.at.split("-").map(Number);
    pasted = { text, week, box };
    tellStore("pasted", pasted);
  }

  function takePasted(read) {
    for (const [week, column, text] of JSON.parse(read.dataset.pasted)) boxAt(week, column).value = text;
    delete read.dataset.pasted;
    send();
  }

  document.addEventListener("click", ({ target }) => {
    if (target.dataset.pasteDecimal) tellStore("pasted", { ...pasted, decimal: target.dataset.pasteDecimal });
  });

  function build(holder) {
    const labels = JSON.parse(holder.dataset.labels);
    const grid = make("div", { className: "week-boxes" }, ...["Week", ...labels].map((text) => make("span", {}, text)));
    for (let week = 0; week < count(); week++) {
      grid.append(make("b", {}, String(week + 1)));
      for (const [column, label] of labels.entries()) {
        const box = decimalBox({ ariaLabel: `Week ${week + 1}: ${label}` });
        box.dataset.at = `${week}-${column}`;
        grid.append(box);
      }
    }
    holder.append(grid);
    holder.onpaste = paste;
    whenTyped(holder, send);
  }

  document.addEventListener("painted", () => {
    const holder = document.getElementById("weeks");
    if (!holder) return;
    const replayed = document.querySelector("[data-replayed]")?.dataset.replayed;
    const wasOwn = holder.firstChild && !boxAt(0, 0).disabled;
    if (!holder.firstChild) build(holder);
    if (replayed !== undefined || !wasOwn) fill(replayed ?? Levers.extra("weeks") ?? "");
    const read = document.querySelector("[data-pasted]");
    if (read) takePasted(read);
    const bad = document.querySelector("[data-bad-weeks]")?.dataset.badWeeks.split(" ") ?? [];
    for (const box of holder.querySelectorAll("input")) {
      box.disabled = replayed !== undefined;
      box.ariaInvalid = String(bad.includes(box.dataset.at));
    }
  });
})();
