// The take-home file, which pages/take_home/ makes. Where scripts do not run, it stays a preview.
(() => {
  if (!document.body?.matches(".standalone")) return;
  for (const part of all("[data-without-scripts]")) part.remove();
  for (const part of all("[data-with-scripts]")) part.hidden = false;
  const holder = document.querySelector("[data-steps]");
  if (!holder) return Painter.paint({ slots: {} });

  const steps = JSON.parse(holder.dataset.steps);
  const range = holder.querySelector("[type=range]");
  const isWorkedOut = (step) => step.level === step.nearest;
  let figures = new Map(); // by level

  function show() {
    const step = steps[Number(range.value)];
    const nearest = steps.find((each) => each.level === step.nearest);
    holder.classList.toggle("interpolated", !isWorkedOut(step));
    Painter.paint({ slots: { ...nearest.slots, ...step.slots }, figures: figures.get(step.nearest) }, () => {});
    range.ariaValueText = holder.querySelector("[data-slot=level]").textContent;
  }

  range.oninput = show;
  for (const button of holder.querySelectorAll("[data-jump]")) {
    button.onclick = () => {
      const way = Number(button.dataset.jump);
      let at = Number(range.value) + way;
      while (steps[at] && !isWorkedOut(steps[at])) at += way;
      range.value = String(at);
      show();
    };
  }

  function unpacked(text) {
    const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  }

  // Plotly takes a phone some seconds to start, so it waits until a chart comes into sight.
  const pack = document.querySelector("[data-plotly]")?.dataset;
  const canPlot = pack && "DecompressionStream" in window;
  const watcher = new IntersectionObserver(async (charts) => {
    if (!charts.some((chart) => chart.isIntersecting)) return;
    watcher.disconnect();
    document.head.append(make("script", { textContent: await unpacked(pack.plotly) }));
    figures = new Map(JSON.parse(await unpacked(pack.figures)));
    Painter.plotlyIsHere();
    show();
  });
  holder.classList.toggle("no-charts", !canPlot);
  if (canPlot) watcher.observe(holder.querySelector(".main-charts"));
  show();
})();
