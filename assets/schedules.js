// Schedules such as "2027:9000,2030:12675", read as models/schedules.py reads them. null is none.
const Schedules = (() => {
  const isSchedule = (value) => typeof value === "string" && value.includes(":");
  const stepsOf = (value) =>
    isSchedule(value) ? value.split(",").map((step) => step.split(":")).map(([year, level]) => [Number(year), level === "none" ? null : Number(level)]) : [];
  const levelsOf = (value) => (isSchedule(value) ? stepsOf(value).map(([, level]) => level) : [value]);
  const inOrder = (steps) => [...new Map(steps)].sort(([one], [other]) => one - other);
  const textOf = (steps) => inOrder(steps).map(([year, level]) => `${year}:${level ?? "none"}`).join(",");
  const byYear = (value, usual, years) =>
    years.map((year) => (isSchedule(value) ? (stepsOf(value).findLast(([from]) => from <= year) ?? [0, usual])[1] : value));

  return Object.freeze({ isSchedule, stepsOf, levelsOf, textOf, byYear });
})();
