// Follows each background job on the page, and cancels or restarts it.
(() => {
  const POLL_MS = 350;
  const THEN = {
    answer: () => Requests.again(),
    page: () => Pages.show(),
  };
  // A form listens to the store NAME-ended.
  function ended(job, restart) {
    const { then } = job.dataset;
    if (THEN[then]) THEN[then]();
    else if (restart && then === "logbook") Uploads.send();
    else tellStore(`${then}-ended`, { restart });
  }
  const addressOf = (job) => Pages.within(`jobs/${job.dataset.job}`);

  async function poll() {
    for (const job of all(".job.running")) {
      const news = await fetch(addressOf(job)).then((reply) => reply.json()).catch(() => null);
      if (!news) {
        job.querySelector(".doing").dataset.doing = say("No answer from the server. Is it still running?");
      } else if (news.running) {
        job.querySelector("progress").value = news.done;
        job.querySelector(".doing").dataset.doing = `${news.doing}…`;
      } else if (job.isConnected && !(Date.now() - job.dataset.ended < 3000)) {
        job.dataset.ended = Date.now();
        ended(job, false);
      }
    }
    setTimeout(poll, POLL_MS);
  }
  poll();

  document.addEventListener("click", async (event) => {
    const action = event.target.dataset.jobAction;
    if (!action) return;
    const job = event.target.closest(".job");
    const { refused } = await fetch(`${addressOf(job)}/${action}`, { method: "POST" }).then((reply) => reply.json()).catch(() => ({}));
    if (refused) return event.target.replaceWith(refused);
    ended(job, action === "forget");
  });
})();
