// Answers about a file of tags: what a column holds, or which way its dates are written.
(() => {
  function answer({ roles, ...others }) {
    const before = JSON.parse(document.querySelector("[data-tags-answers]").dataset.tagsAnswers);
    Dash.set_props("tags-answers", { data: { ...before, ...others, roles: { ...before.roles, ...roles } } });
  }

  document.addEventListener("change", ({ target }) => {
    if (target.dataset?.tagsRole) answer({ roles: { [target.dataset.tagsRole]: target.value } });
  });

  document.addEventListener("click", ({ target }) => {
    if (target.dataset?.tagsAnswer) answer(JSON.parse(target.dataset.tagsAnswer));
  });
})();
