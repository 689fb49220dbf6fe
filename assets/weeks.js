// The boxes for this season's weeks. What is typed goes into the address as it stands, and the
// server says what it cannot use.
(function () {
  const PAUSE_MS = 450;
  const levers = () => window.dash_clientside.levers;
  const boxAt = (week, column) => document.querySelector(`#weeks [data-at="${week}-${column}"]`);
  const count = () => Number(document.getElementById("weeks").dataset.weeks);
  let timer = null;

  function send() {
    if (!document.getElementById("weeks")) return;
    const typed = (week) => [0, 1].map((column) => boxAt(week, column).value.replace(/[;:]/g, "?")).join(":");
    const text = Array.from({ length: count() }, (_, week) => typed(week)).join(";").replace(/(^|;):(;:)*$/, "");
    levers().setExtras({ weeks: text || [] });
  }

  function fill(text) {
    const weeks = text.split(";").map((week) => week.split(":"));
    for (const box of document.querySelectorAll("#weeks input")) {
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
    rows.forEach((row, down) =>
      row.slice(-2).forEach((cell, along, cells) => {
        const box = boxAt(week + down, cells.length === 2 ? along : column);
        if (box) box.value = cell.trim();
      }),
    );
    send();
  }

  function build(holder) {
    const labels = JSON.parse(holder.dataset.labels);
    const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
    const grid = add(holder, "div", { className: "week-boxes" });
    for (const text of ["Week", ...labels]) add(grid, "span", { textContent: text });
    for (let week = 0; week < count(); week++) {
      add(grid, "b", { textContent: week + 1 });
      labels.forEach((label, column) => {
        const box = add(grid, "input", { inputMode: "decimal", autocomplete: "off", ariaLabel: `Week ${week + 1}: ${label}` });
        box.dataset.at = `${week}-${column}`;
      });
    }
    holder.onpaste = paste;
    holder.oninput = () => {
      clearTimeout(timer);
      timer = setTimeout(send, PAUSE_MS);
    };
  }

  document.addEventListener("painted", () => {
    const holder = document.getElementById("weeks");
    if (!holder) return;
    const replayed = document.querySelector("[data-replayed]")?.dataset.replayed;
    const wasOwn = holder.firstChild && !boxAt(0, 0).disabled;
    if (!holder.firstChild) build(holder);
    if (replayed !== undefined || !wasOwn) fill(replayed ?? levers().extra("weeks") ?? "");
    const bad = document.querySelector("[data-bad-weeks]")?.dataset.badWeeks.split(" ") ?? [];
    for (const box of holder.querySelectorAll("input")) {
      box.disabled = replayed !== undefined;
      box.ariaInvalid = bad.includes(box.dataset.at);
    }
  });
})();
