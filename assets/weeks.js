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

  // Cells come as a row for each week (with or without its number), or as a row for each figure.
  function paste(event) {
    const lines = event.clipboardData.getData("text/plain").split(/\r?\n/).filter((line) => /\d/.test(line));
    let rows = lines.map((line) => line.trimEnd().split(line.includes("\t") ? "\t" : / +|;/));
    if (rows.flat().length < 2) return;
    event.preventDefault();
    const isAcross = rows.length <= 2 && rows[0].length > 3;
    rows = isAcross ? rows[0].map((_, at) => rows.map((row) => row[at] ?? "")).filter((row) => /\d/.test(row[0])) : rows;
    const [week, column] = event.target.dataset.at.split("-").map(Number);
    for (const [down, row] of rows.entries()) {
      const cells = row.slice(-2);
      for (const [along, cell] of cells.entries()) {
        const box = boxAt(week + down, cells.length === 2 ? along : column);
        if (box) box.value = cell.trim();
      }
    }
    send();
  }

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
    const bad = document.querySelector("[data-bad-weeks]")?.dataset.badWeeks.split(" ") ?? [];
    for (const box of holder.querySelectorAll("input")) {
      box.disabled = replayed !== undefined;
      box.ariaInvalid = String(bad.includes(box.dataset.at));
    }
  });
})();
