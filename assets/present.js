// Turns the screens of /present, by arrow keys, a clicker, the buttons or a swipe.
(() => {
  const KEYS = { ArrowRight: "on", PageDown: "on", " ": "on", ArrowLeft: "back", PageUp: "back", Home: "first", End: "last", f: "full" };
  const SWIPE_PX = 60;
  let shown = 0;
  let hall = null;
  let touched = null;

  function show() {
    const slides = all(".slide");
    if (!slides.length) return;
    if (hall !== document.querySelector(".hall")) [hall, shown] = [document.querySelector(".hall"), 0];
    shown = Math.max(0, Math.min(shown, slides.length - 1));
    for (const [at, slide] of slides.entries()) slide.hidden = at !== shown;
    document.getElementById("slide-number").dataset.text = `${shown + 1} of ${slides.length}`;
  }

  function turn(way) {
    if (way === "full") return document.fullscreenElement ? document.exitFullscreen() : hall?.requestFullscreen?.();
    shown = { on: shown + 1, back: shown - 1, first: 0, last: Infinity }[way];
    show();
  }

  document.addEventListener("painted", show);
  document.addEventListener("click", (event) => event.target.dataset.turn && turn(event.target.dataset.turn));
  document.addEventListener("keydown", (event) => {
    // The slider and its box keep their own keys, and a button keeps the space bar.
    const inUse = event.target.closest?.(".lever") && !event.key.startsWith("Page");
    const pressing = event.key === " " && event.target.matches?.("button, a");
    if (!hall?.isConnected || !KEYS[event.key] || inUse || pressing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    turn(KEYS[event.key]);
  });
  // After a drag, the arrow keys go back to turning the screens.
  document.addEventListener("pointerup", () => {
    if (hall?.isConnected) setTimeout(() => document.querySelector(":is([role=slider], [type=range]):focus")?.blur(), 50);
  });
  document.addEventListener("touchstart", (event) => (touched = event.target.closest(".slides") && event.touches[0].clientX));
  document.addEventListener("touchend", (event) => {
    const moved = touched ? event.changedTouches[0].clientX - touched : 0;
    if (Math.abs(moved) > SWIPE_PX) turn(moved < 0 ? "on" : "back");
  });
})();
