// Turns the screens of /present, by arrow keys, a clicker, the buttons or a swipe.
(() => {
  const KEYS = { ArrowRight: "on", PageDown: "on", " ": "on", ArrowLeft: "back", PageUp: "back", Home: "first", End: "last", f: "full" };
  const SWIPE_PX = 60;
  let shown = 0;
  let hall = null;
  let touched = null;

  // A reload keeps the hall's place, and so does a change of language. Any other visit starts afresh.
  const PLACE = "trynet-slide";
  const cameFromHere = document.referrer.split("?")[0] === location.href.split("?")[0];
  let resumes = cameFromHere || performance.getEntriesByType("navigation").some((visit) => visit.toJSON().type !== "navigate");

  function remembered(place) {
    try {
      if (place !== undefined) sessionStorage.setItem(PLACE, place);
      return Number(sessionStorage.getItem(PLACE)) || 0;
    } catch {
      return 0; // storage is switched off
    }
  }

  function show() {
    const slides = all(".slide");
    if (hall !== document.querySelector(".hall")) [hall, shown] = [document.querySelector(".hall"), resumes ? remembered() : 0];
    resumes = false;
    if (!slides.length) return;
    shown = Math.max(0, Math.min(shown, slides.length - 1));
    for (const [at, slide] of slides.entries()) slide.hidden = at !== shown;
    document.getElementById("slide-number").dataset.text = say("{place} of {count}", { place: shown + 1, count: slides.length });
    remembered(shown);
  }

  function turn(way) {
    if (way === "full") return document.fullscreenElement ? document.exitFullscreen() : hall?.requestFullscreen?.();
    shown = { on: shown + 1, back: shown - 1, first: 0, last: Infinity }[way];
    show();
  }

  document.addEventListener("painted", show);
  document.addEventListener("click", (event) => event.target.dataset.turn && turn(event.target.dataset.turn));
  document.addEventListener("keydown", (event) => {
    // The slider, boxes and lists keep their own keys, and a button keeps the space bar.
    const inUse = event.target.closest?.(".lever, .language, input, textarea") && !event.key.startsWith("Page");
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
