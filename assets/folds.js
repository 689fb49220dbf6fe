// A long group of levers is drawn when it is first unfolded, since its controls would slow every page's start.
document.addEventListener(
  "toggle",
  ({ target }) => {
    const holder = target.querySelector(":scope > [data-fold]");
    if (!holder || holder.firstChild) return;
    const watcher = new MutationObserver(() => {
      if (!holder.querySelector("[data-slot]")) return;
      watcher.disconnect();
      Painter.fillLate(holder);
    });
    watcher.observe(holder, { childList: true, subtree: true });
    Dash.set_props(holder.dataset.fold, { opened: true });
  },
  true,
);
