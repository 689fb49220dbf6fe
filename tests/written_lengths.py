"""Known lengths, written out in the many ways that people write them."""

import random
from dataclasses import dataclass

from services.reading import File
from tests.written_tables import saved_somehow

NAMES = [  # year, date, length, count, site, sex
    ("Year", "Date", "Length (cm)", "Count", "Site", "Sex"),
    ("yr", "sample_date", "TL_cm", "n", "reef", "sex"),
    ("Fishing season", "Date sampled", "Fork length, cm", "Number of fish", "Location", "Gender"),
    ("Année", "Date", "Longueur (cm)", "Effectif", "Zone", "Sexe"),
    ("Año", "Fecha", "Talla (cm)", "Frecuencia", "Sitio", "Sexo"),
    ("Ano", "Date", "Comprimento (cm)", "Frequência", "Local", "Sexo"),
    ("Tahun", "Tanggal", "Panjang (cm)", "Jumlah", "Lokasi", "Jenis kelamin"),
]
LAYOUTS = ["fish", "dated", "classes", "bounds", "across", "raw across", "classes across"]
DATES = ["{y}-{m:02}-{d:02}", "{d}/{m}/{y}", "{m}/{d}/{y}", "{d}.{m}.{y}", "{d} Mar {y}"]


@dataclass
class WrittenLengths:
    files: list[File]
    layout: str
    by_year: dict[int, list[float]]  # every fish, or the middle of its class


def written_lengths(seed):
    rng = random.Random(seed)
    layout, first = rng.choice(LAYOUTS), rng.randint(1995, 2018)
    years = sorted(rng.sample(range(first, first + 6), rng.randint(1, 4)))
    year, date, length, count, site, sex = rng.choice(NAMES)
    is_raw = layout in ("fish", "dated", "raw across")
    places = rng.randint(0, 1)

    def a_fish():
        size = max(rng.gauss(50, 9), 11)
        return round(size, places or None) if is_raw else 5 * (size // 5) + 2.5

    fish = {y: [a_fish() for _ in range(rng.randint(40, 70))] for y in years}
    middles = sorted({x for own in fish.values() for x in own})
    label = rng.choice(
        [float, lambda x: f"{x - 2.5:g}-{x + 2.5:g}", lambda x: f"{x - 2.5:g} – {x + 1.5:g}"]
    )
    if layout == "fish":
        rows = [[year, length, site, sex, "Weight (g)"]]
        rows += [
            [y, x, rng.choice(["North", "South"]), rng.choice("MF"), rng.randint(200, 2100)]
            for y in years
            for x in fish[y]
        ]
    elif layout == "dated":
        style, rows = rng.choice(DATES), [["No.", date, length]]
        for y, x in [(each, x) for each in years for x in fish[each]]:
            rows.append(
                [len(rows), style.format(y=y, m=rng.randint(1, 12), d=rng.randint(1, 28)), x]
            )
    elif layout == "classes":
        rows = [[year, length, count]]
        rows += [[y, label(x), n] for y in years for x in middles if (n := fish[y].count(x))]
    elif layout == "bounds":
        rows = [[year, f"{length} from", f"{length} to", count]]
        rows += [[y, x - 2.5, x + 2.5, fish[y].count(x)] for y in years for x in middles]
    elif layout == "across":
        nil = rng.choice([0, ""])
        rows = [[length, *years]]
        rows += [[label(x), *(fish[y].count(x) or nil for y in years)] for x in middles]
    elif layout == "raw across":
        rows = [years] + [[[*fish[y], *[""] * 70][at] for y in years] for at in range(70)]
    else:
        rows = [[year, *map(label, middles)], *([y, *map(fish[y].count, middles)] for y in years)]
    if layout in ("fish", "classes") and rng.random() < 0.5:
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        rows = [[row[at] for at in order] for row in rows]
    elif layout in ("classes", "across") and rng.random() < 0.5:
        rows.append(["Total", *[""] * (len(rows[0]) - 2), 999])
    if rng.random() < 0.3:
        rows = [*rows, [], ["Source: market sampling"]]
    if rng.random() < 0.3:
        rows = [["Lengths of snapper, 1995 to 2023"], *[[]] * rng.randint(0, 1), *rows]
    return WrittenLengths([saved_somehow(rng, rows, 0)], layout, fish)
