// The Advice page: its list of contents.
(() => {
  document.addEventListener("click", ({ target }) => {
    const { section } = target.dataset;
    if (section) document.getElementById(section).scrollIntoView();
  });
})();
