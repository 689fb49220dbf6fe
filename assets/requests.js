// Asks the server about one address at a time, and always ends on the newest.
// <body data-state> is "ready" only while the numbers on screen are those of the address;
// "drawing" means that only charts out of sight are still to come, and "first-look" that the
// numbers are from fewer futures, with the rest on their way.
const Requests = (() => {
  const PATIENCE_MS = 1000; // after this, a newer address no longer waits for an answer in flight
  const REST_MS = 150; // a first look is followed up once the levers have rested this long
  const BUSY_MS = 1500; // a busy server is asked again after this, or up to twice as long
  const FADE_MS = 800; // old numbers fade when their successors take longer than this
  const PEEK_PX = 40;
  const SAME_MOVE_MS = 700; // changes closer together than this are one step for Back

  let wanted = null;
  let inFlight = null;
  let timer = null;
  let fading = null;
  let lastMove = 0;
  let awaitsSight = false;
  let press = null; // while a pointer is down: whether it has moved a lever yet

  // A drag is one step for Back, however slow. Its last value may come just after the release.
  function release() {
    if (press?.hasMoved) lastMove = Date.now();
    press = null;
  }
  addEventListener("pointerdown", () => (press = { hasMoved: false }), true);
  for (const name of ["pointerup", "pointercancel", "keydown"]) addEventListener(name, release, true);

  // A delayed CSS transition would do, but it makes the browser repaint all results at every move.
  function setState(state) {
    const { dataset, classList } = document.body;
    if (state === dataset.state) return;
    dataset.state = state;
    clearTimeout(fading);
    classList.remove("slow-to-answer");
    if (state === "working") fading = setTimeout(() => classList.add("slow-to-answer"), FADE_MS);
  }

  const whileBusy = () => BUSY_MS * (1 + Math.random());
  const post = (data) => Dash.set_props("wanted", { data: { ...data, sent: performance.now() } });

  // An answer may leave out what is under the first screen, unless that is in sight.
  // A part that waits to be in sight stays wanted once it has been.
  const isInSight = (part) => part?.getBoundingClientRect().top < innerHeight - PEEK_PX;
  const moreResults = () => document.querySelector(".more-results");

  function sight() {
    const waiting = all(".when-in-sight").find((part) => part.offsetParent);
    if (isInSight(waiting)) waiting.dataset.seen = "yes";
    return waiting?.dataset.seen || isInSight(moreResults()) ? { more: true } : {};
  }

  function send() {
    clearTimeout(timer);
    inFlight = wanted;
    post({ ...wanted, ...sight() });
  }

  // This one is never "in flight", so the next move does not wait for it.
  const askForTheRest = () => post({ ...wanted, ...sight(), whole: true });

  function askIfInSight() {
    if (!wanted || !sight().more || !awaitsSight) return;
    awaitsSight = false;
    if (!inFlight) send();
  }
  addEventListener("scroll", askIfInSight, { passive: true });
  addEventListener("resize", askIfInSight);

  function writeAddress(query, isNewStep) {
    try {
      history[isNewStep ? "pushState" : "replaceState"](null, "", `?${query}`);
    } catch {
      // Safari refuses very frequent writes. The answer writes the address again.
    }
    for (const link of all("a.keeps-scenario")) link.search = query;
  }

  // Dash only logs a failed request, which would leave old numbers looking new.
  const plainFetch = window.fetch;
  window.fetch = async (resource, options) => {
    const isCallback = String(resource).includes("_dash-update-component");
    document.dispatchEvent(new Event("asked"));
    const failed = () => {
      if (!isCallback) return;
      inFlight = null;
      setState("failed");
    };
    try {
      const response = await plainFetch(resource, options);
      if (!response.ok) failed();
      else if (isCallback && document.body.dataset.state === "failed") setState("working");
      return response;
    } catch (error) {
      failed();
      throw error;
    }
  };

  return Object.freeze({
    // A new page asks its first question by itself.
    begin(first) {
      clearTimeout(timer);
      wanted = inFlight = first;
      lastMove = 0;
      setState("working");
    },

    // Nothing more is asked for a page that is being left.
    end() {
      clearTimeout(timer);
      wanted = inFlight = null;
      setState("working");
    },

    again: () => wanted && send(),

    ask(query, continuesLastMove) {
      if (!wanted) return;
      const now = Date.now();
      if (!continuesLastMove && !press?.hasMoved && now - lastMove > SAME_MOVE_MS) writeAddress(query, true);
      if (press) press.hasMoved = true;
      lastMove = now;
      wanted = { ...wanted, query };
      setState("working");
      if (!inFlight) return send();
      clearTimeout(timer);
      timer = setTimeout(send, PATIENCE_MS);
    },

    async answered(answer) {
      if (!wanted || answer.query === undefined) return;
      if (answer.gone) return Pages.show();
      inFlight = null;
      const isNewest = () => answer.query === wanted?.query;
      if (isNewest()) clearTimeout(timer);
      else send();
      if (answer.busy) {
        // A first look that is already on screen is still true, and still marked as one.
        if (!answer.whole) setState("busy");
        if (isNewest()) timer = setTimeout(answer.whole ? askForTheRest : send, whileBusy());
        return;
      }
      const whenVisible = () => {
        if (!isNewest()) return;
        writeAddress(answer.address, false);
        setState(answer.complete ? "drawing" : "first-look");
        if (!answer.complete) timer = setTimeout(askForTheRest, answer.hasQueue ? whileBusy() : REST_MS);
      };
      moreResults()?.classList.toggle("out-of-date", !answer.hasMore);
      const finished = await Painter.paint(answer, whenVisible);
      if (finished && answer.complete && isNewest() && !inFlight) setState("ready");
      awaitsSight = answer.complete && !answer.hasMore && isNewest();
      askIfInSight();
    },
  });
})();
Dash.requests = Requests;
