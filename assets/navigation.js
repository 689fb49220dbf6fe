// Moving between pages without a reload. The address holds the whole state.
const Pages = (() => {
  let visits = 0;
  let unsaved = false; // something is typed into a fishery that is being added or changed

  const scripts = {};
  function load(src) {
    scripts[src] ??= new Promise((onload) => {
      function onerror() {
        delete scripts[src];
        document.body.dataset.state = "failed";
      }
      document.head.append(make("script", { src, onload, onerror }));
    });
    return scripts[src];
  }

  async function route() {
    const addsAFishery = /\/data\/?$/.test(location.pathname) && !new URLSearchParams(location.search).has("fishery");
    if (addsAFishery) await load(document.getElementById("grid-script").dataset.src);
    return { path: location.pathname, query: location.search.slice(1), visit: ++visits };
  }

  async function show() {
    unsaved = false;
    Requests.end();
    Dash.set_props("route", { data: await route() });
  }

  // A language that was chosen stays chosen, through the pages that are in English too.
  function go(address) {
    const [next, chosen] = [new URL(address, location.href), new URLSearchParams(location.search).get("lang")];
    if (chosen && !next.searchParams.has("lang")) next.search += `${next.search ? "&" : ""}lang=${encodeURIComponent(chosen)}`;
    history.pushState(null, "", next);
    window.scrollTo(0, 0);
    show();
  }

  // The clipboard API exists only on https and on this machine, so a room's phones need the old way.
  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      const holder = make("textarea", { value: text });
      document.body.append(holder);
      holder.select();
      const copied = document.execCommand("copy");
      holder.remove();
      return copied;
    }
  }

  async function copyLink(button) {
    if (await copy(location.href)) {
      button.dataset.done = say("Copied");
      setTimeout(() => delete button.dataset.done, 2000);
    } else {
      window.prompt(say("Copy this link:"), location.href);
    }
    button.focus();
    const note = document.getElementById("link-note");
    if (note) Object.assign(note, { popover: "auto" }).showPopover();
  }

  document.addEventListener("click", (event) => {
    const { scrollTo } = event.target.dataset;
    if (scrollTo) return document.querySelector(scrollTo).scrollIntoView({ block: innerWidth < 900 ? "start" : "center" });
    if (event.target.id === "copy-link") return copyLink(event.target);
    const link = event.target.closest("a.go");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!unsaved || confirm("Leave this page? What you typed here has not been saved.")) go(link.href);
  });
  document.addEventListener("input", () => (unsaved ||= Boolean(document.querySelector("#grid, .marked"))));
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  window.addEventListener("popstate", show);

  return Object.freeze({
    load,
    route,
    show,
    opened(page) {
      document.documentElement.lang = page.props?.lang ?? "en";
    },
    within: (path) => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix + path,
    // What a form's callback replied: somewhere to go, or something to paint, and perhaps to ask again.
    follow(reply) {
      if (reply?.go) go(reply.go);
      else if (reply?.slots) Painter.paint(reply);
      if (reply?.again) Requests.again();
    },
    changeFishery(id) {
      if (id && id !== document.querySelector("nav[data-fishery]").dataset.fishery) {
        go(`${location.pathname}?${new URLSearchParams({ fishery: id })}`);
      }
    },
  });
})();
Dash.navigation = Pages;
