// Compare's "For the analyst" switch. The browser remembers it, and a link to one of its parts turns it on.
(() => {
  const KEY = "trynet-analyst";
  const OWN_VIEWS = ["beats", "above"];
  const SWITCH = ".analyst-switch button";
  let isLinked = location.hash === "#find"; // the first answer tidies it out of the address
  let known = null;

  function remembered(isOn) {
    try {
      if (isOn !== undefined) localStorage.setItem(KEY, isOn);
      return localStorage.getItem(KEY) === "true";
    } catch {
      return false; // a private window may keep nothing
    }
  }

  function show(isOn) {
    known.ariaChecked = isOn;
    document.body.classList.toggle("analyst", isOn);
    dispatchEvent(new Event("scroll")); // so that what has come into sight is asked for
  }

  document.addEventListener("painted", () => {
    const button = document.querySelector(SWITCH);
    if (!button || button === known) return;
    known = button;
    show(isLinked || remembered() || ["find", ...OWN_VIEWS].some((key) => Levers.extra(key) !== undefined));
    isLinked = false;
  });

  document.addEventListener("click", ({ target }) => {
    if (!target.matches(SWITCH)) return;
    known = target;
    const isOn = target.ariaChecked !== "true";
    remembered(isOn);
    show(isOn);
    const stale = isOn ? [] : OWN_VIEWS.filter((key) => Levers.extra(key) !== undefined);
    if (stale.length) Levers.setExtras(Object.fromEntries(stale.map((key) => [key, []])));
    if (isOn) target.scrollIntoView({ block: "center" });
  });
})();
