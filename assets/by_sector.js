// Levers such as "40,recreational:2028:35", read as models/schedules.py reads them. null is none.
// A schedule is a list of [year, level], in which year 0 is from the start. The sector "" is all of them.
const BySector = (() => {
  const facts = () => JSON.parse(document.querySelector("[data-sizes]").dataset.sizes);
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  const stepsOf = (value) =>
    String(value ?? "none").split(",").map((part) => {
      const names = part.split(":");
      const level = names.pop();
      const year = /^\d{4}$/.test(names.at(-1) ?? "") ? Number(names.pop()) : 0;
      return { sector: names[0] ?? "", year, level: level === "none" ? null : Number(level) };
    });

  const inOrder = (steps) => steps.toSorted((one, other) => Number(one.sector > other.sector) - Number(one.sector < other.sector) || one.year - other.year);

  function textOf(steps) {
    const [{ sector, year, level }, ...others] = steps;
    if (!sector && !year && !others.length) return level;
    return steps.map((step) => [...[step.sector, step.year].filter(Boolean), step.level ?? "none"].join(":")).join(",");
  }

  // Where the steps say nothing, the fishery's own hold.
  function scheduleIn(steps, under, sector) {
    const own = [...under.flatMap(stepsOf), ...steps].filter((step) => ["", sector].includes(step.sector));
    const years = [...new Set(own.map(({ year }) => year))].sort((one, other) => one - other);
    const levels = years.map((year) => [year, own.findLast((step) => step.year <= year).level]);
    return levels.filter(([, level], at) => !at || level !== levels[at - 1][1]);
  }

  // The shortest way to write it, so that a lever that is put back is seen not to have moved.
  function tidied(lever, steps) {
    const { sectors, levers: { [lever]: { under, today } } } = facts();
    const meaning = (each) => sectors.map(([id]) => scheduleIn(each, under, id));
    const meant = meaning(steps);
    if (same(meant, meaning(stepsOf(today)))) return today;
    if (meant.every((each) => same(each, meant[0]))) return textOf(asSteps("", meant[0]));
    let kept = steps;
    for (const step of steps.toReversed()) {
      const without = kept.filter((each) => each !== step);
      if (without.length && same(meaning(without), meant)) kept = without;
    }
    return textOf(kept);
  }

  const asSteps = (sector, schedule) => schedule.map(([year, level]) => ({ sector, year, level }));

  return Object.freeze({
    facts,
    isPlain: (lever) => typeof Levers.value(lever) !== "string",
    schedule: (lever, sector, value = Levers.value(lever)) => scheduleIn(stepsOf(value), facts().levers[lever].under, sector),
    // The lever's value once these sectors have this schedule.
    valueWith(lever, sectors, schedule) {
      const others = sectors.includes("") ? [] : stepsOf(Levers.value(lever)).filter((step) => !sectors.includes(step.sector));
      return tidied(lever, inOrder([...others, ...sectors.flatMap((sector) => asSteps(sector, schedule))]));
    },
  });
})();
