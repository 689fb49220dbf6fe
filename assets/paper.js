// A report's link takes the group's words as they stand, even if the address has yet to catch up.
document.addEventListener("click", ({ target: link }) => {
  if (!link.matches?.("[data-slot=reports] a")) return;
  const query = new URLSearchParams(link.search);
  for (const box of all(".paper textarea[name]")) query.set(box.name, box.value);
  link.search = String(query);
});
