// What any chart offers: a picture, its figures as CSV, and a click that opens a scenario.
(() => {
  const menu = make("div", { className: "chart-menu", popover: "auto" });
  let card = null;

  // Text in a figure was escaped for Plotly.
  const asText = (text) => new DOMParser().parseFromString(text, "text/html").body.textContent;
  const title = () => card.querySelector("h2").textContent.trim();
  const fileName = () => title().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/-$/, "").toLowerCase();

  function rowsOf(trace) {
    const [name, { x, y, z }] = [trace.name || "Value", trace];
    if (z) return y.flatMap((up, row) => x.map((across, column) => [name, across, up, z[row][column]]));
    if (trace.fill === "toself" && trace.name) {
      return x.map((at, place) => [`${name}, ${place < x.length / 2 ? "high" : "low"}`, at, y[place]]);
    }
    return x.map((at, place) => [name, trace.base === undefined ? at : trace.base + at, y[place]]);
  }

  function cell(value) {
    if (typeof value !== "string") return value ?? "";
    const text = asText(value).replace(/^[=+\-@]/, "'$&"); // or a spreadsheet would run it
    return `"${text.replaceAll('"', '""')}"`;
  }

  function saveFigures(plot) {
    const rows = plot.data.filter((trace) => trace.type !== "contour").flatMap(rowsOf);
    const heading = ["series", "x", "y", ...(rows.some((row) => row.length > 3) ? ["value"] : [])];
    const text = [heading, ...rows].map((row) => row.map(cell).join(",")).join("\r\n");
    const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
    make("a", { href, download: `${fileName()}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }

  // A picture leaves the page behind, so it takes its title, its key and any warning with it.
  function savePicture(plot) {
    const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const notes = [".fishery-choice input", ".dated", "[data-slot=reliability] strong"]
      .map((selector) => document.querySelector(selector))
      .map((element) => element?.value ?? element?.firstChild?.textContent)
      .filter(Boolean);
    const layout = {
      ...plot.layout,
      title: { text: plain(title()), subtitle: { text: plain(notes.join(". ")) }, x: 0.02 },
      margin: { l: 60, r: 60, t: 80, b: 40 },
      showlegend: plot.data.filter((trace) => trace.name && !trace.z).length > 1,
      legend: { orientation: "h", y: -0.18 },
    };
    const size = { width: 900, height: 560, scale: 2 };
    window.Plotly.downloadImage({ data: plot.data, layout }, { format: "png", filename: fileName(), ...size });
  }

  function item(text, save) {
    const onclick = () => {
      menu.hidePopover();
      const plot = card.querySelector(".js-plotly-plot");
      if (plot) save(plot);
    };
    return make("button", { onclick }, text);
  }

  document.addEventListener("click", (event) => {
    if (!event.target.matches(".save-chart")) return;
    card = event.target.closest(".chart");
    const { right, bottom } = event.target.getBoundingClientRect();
    menu.style.inset = `${Math.min(bottom + 4, innerHeight - 90)}px ${innerWidth - right}px auto auto`;
    menu.replaceChildren(item(say("Save the picture"), savePicture), item(say("Save the figures (CSV)"), saveFigures));
    document.body.appendChild(menu).showPopover();
    menu.querySelector("button").focus();
  });

  document.addEventListener("chart-made", ({ target: plot }) =>
    plot.on("plotly_click", ({ points: [point] }) => {
      const { opens, ...levers } = plot.layout.meta ?? {};
      if (!opens) return;
      const address = new URL(opens, location.href);
      for (const [side, lever] of Object.entries(levers)) address.searchParams.set(lever, point[side]);
      Pages.follow({ go: address.href });
    }),
  );
})();
