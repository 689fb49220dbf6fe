"""A known history, written out in the many ways that people write one."""

import csv
import io
import random
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

from services.reading import File
from tests.simulated import workbook

NAMES = [  # year, catch, effort, index
    ("Year", "Catch (t)", "Effort (days)", "CPUE"),
    ("yr", "landings_t", "days_fished", "Survey index"),
    ("Fishing season", "Total catch", "Boat days", "Standardised CPUE"),
    ("Année", "Captures (t)", "Jours de mer", "PUE"),
    ("Año", "Desembarques", "Esfuerzo", "Índice de abundancia"),
    ("Ano", "Captura (t)", "Esforço", "CPUE"),
    ("Tahun", "Produksi (ton)", "Upaya (trip)", "Indeks kelimpahan"),
    ("timeC", "obsC", "obsE", "obsI"),
]
DECOYS = {
    "No.": lambda rng, at, catch: at + 1,
    "index": lambda rng, at, catch: at,
    "AssessmentYear": lambda rng, at, catch: 2024,
    "F": lambda rng, at, catch: round(rng.uniform(0.1, 0.9), 2),
    "Harvest rate": lambda rng, at, catch: round(rng.uniform(0.1, 0.5), 2),
    "Recruitment index": lambda rng, at, catch: rng.randint(100, 900),
    "TAC (t)": lambda rng, at, catch: round(catch * 1.2, -1),
    "Price per kg": lambda rng, at, catch: round(rng.uniform(8, 20), 2),
    "Landed value ($)": lambda rng, at, catch: round(catch * 9000),
    "Discards": lambda rng, at, catch: rng.randint(1, 30),
    "SSB": lambda rng, at, catch: rng.randint(3000, 9000),
    "Boats": lambda rng, at, catch: rng.randint(20, 60),
    "Mean length": lambda rng, at, catch: round(rng.uniform(30, 40), 1),
    "Zq7": lambda rng, at, catch: round(rng.uniform(1, 99), 1),
    "Stock status": lambda rng, at, catch: rng.choice(["Sustainable", "Depleting"]),
    "Comments": lambda rng, at, catch: rng.choice(["", "", "provisional", "new logbook"]),
}
YEAR_STYLES = [int, int, int, lambda y: f"{y}/{(y + 1) % 100:02}", lambda y: f"{y}-{y + 1}"]
YEAR_STYLES += [lambda y: f"{y}-01-01", lambda y: f"31/12/{y}"]
MISSING = ["", "NA", "n/a", "-", -999, -99, -1, 9999, "..."]
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


@dataclass
class Written:
    files: list[File]
    stock: str | None
    years: list[int]
    catch: list[float]
    effort: list[float] | None
    indices: list[list[float | None]]


def written(seed):
    rng = random.Random(seed)
    first, count = rng.randint(1950, 2005), rng.randint(8, 18)
    years = list(range(first, first + count))
    # A catch may itself look like a year.
    catch = [rng.randint(*rng.choice([(200, 900), (1900, 2050)])) + 0.5 for _ in years]
    effort = [rng.randint(900, 9000) for _ in years]
    index = [None if rng.random() < 0.2 else round(rng.uniform(5, 90), 2) for _ in years]
    index[0], index[-1], index[2], index[3] = 61.25, 17.75, 55.25, 48.25
    layout = rng.choice(["down"] * 3 + ["across", "stocks", "fleets", "months", "wide", "apart"])
    year_name, catch_name, effort_name, index_name = rng.choice(NAMES[: 7 + (layout != "wide")])
    columns = {catch_name: catch}
    if layout not in ("fleets", "wide") and rng.random() < 0.6:
        columns[effort_name] = effort
    if layout not in ("months", "fleets", "wide") and rng.random() < 0.8:
        code = rng.choice(MISSING)
        columns[index_name] = [code if each is None else each for each in index]
    if layout in ("down", "across", "stocks", "apart"):
        for name in rng.sample(sorted(DECOYS), rng.randint(0, 4)):
            columns[name] = [DECOYS[name](rng, at, c) for at, c in enumerate(catch)]
        if rng.random() < 0.25:
            columns[f"{catch_name} trawl"] = (part := [rng.randint(20, 150) for _ in years])
            columns[f"{catch_name} line"] = [c - p for c, p in zip(catch, part, strict=True)]
    labels = list(map(rng.choice(YEAR_STYLES), years))
    tables = _laid_out(rng, layout, {year_name: labels} | columns, catch_name, index_name)
    files = [saved_somehow(rng, _dressed(rng, rows, layout), at) for at, rows in enumerate(tables)]
    return Written(
        files,
        "Ling" if layout == "stocks" else None,
        years,
        catch,
        effort if effort_name in columns else None,
        [index] if index_name in columns else [],
    )


def _laid_out(rng, layout, columns, catch_name, index_name):
    def rows_of(table):
        names = list(table)
        if rng.random() < 0.5:
            rng.shuffle(names)
        body = [list(row) for row in zip(*(table[name] for name in names), strict=True)]
        return [names, *(body if rng.random() < 0.8 else body[::-1])]

    def split(parts, label, names):
        shares = {n: [_parts(rng, x, parts) for x in v] for n, v in columns.items() if n != year}
        table = {year: [y for y in columns[year] for _ in names], label: names * len(columns[year])}
        return table | {name: [x for own in each for x in own] for name, each in shares.items()}

    year = next(iter(columns))
    if layout == "across":
        return [[[name, *values] for name, values in columns.items()]]
    if layout == "stocks":
        table = {name: own + own for name, own in columns.items()}
        table[catch_name] = [7.5] * len(columns[year]) + columns[catch_name]
        names = [name for name in ("Tusk", "Ling") for _ in columns[year]]
        return [rows_of({rng.choice(["Stock", "Species", "Espèce"]): names} | table)]
    if layout == "fleets":
        return [rows_of(split(3, rng.choice(["Gear", "Area", "Flota"]), ["A", "B", "C"]))]
    if layout == "months":
        months = rng.choice([MONTHS.split(), list(range(1, 13))])
        return [rows_of(split(12, rng.choice(["Month", "Mes", "Bulan"]), months))]
    if layout == "wide":
        pairs = zip(columns[year], columns[catch_name], strict=True)
        heads = [f"{catch_name} {month}" for month in MONTHS.split()]
        return [[[year, *heads], *([label, *_parts(rng, c, 12)] for label, c in pairs)]]
    if layout == "apart" and index_name in columns:
        apart = {year: columns[year], index_name: columns[index_name]}
        return [rows_of({n: v for n, v in columns.items() if n != index_name}), rows_of(apart)]
    return [rows_of(columns)]


def _parts(rng, whole, count):
    others = [rng.randint(1, int(whole / count)) for _ in range(count - 1)]
    return [whole - sum(others), *others]


def _dressed(rng, rows, layout):
    """With a title, totals, notes and a stray cell."""
    names, body = rows[0], rows[1:]
    if layout != "across" and rng.random() < 0.3 and names[0] in [each[0] for each in NAMES]:
        sums = [
            sum(c) if all(isinstance(x, int | float) for x in c) else ""
            for c in zip(*body, strict=True)
        ]
        rows = [*rows, [rng.choice(["Total", "TOTAL", "Mean", "Jumlah"]), *sums[1:]]]
    notes = [["Source: logbooks"], [2008, "Mesh size raised"], ["* provisional"], [17]]
    if rng.random() < 0.4:
        rows = [*rows, [], *rng.sample(notes, rng.randint(1, 3))]
    if rng.random() < 0.4:
        title = rng.choice([["Northern fishery, 1950 to 2023"], ["Updated", 2024], ["Table 3"]])
        rows = [title, *[[]] * rng.randint(0, 1), *rows]
    return [["", *row] for row in rows] if rng.random() < 0.15 else rows


def saved_somehow(rng, rows, number):
    stem = rng.choice(["data", "catch", "cpue_SE", "effort", "survey"]) + str(number)
    kind = rng.choice(["csv"] * 4 + ["xlsx", "ods"])
    if kind != "csv":
        return File(f"{stem}.{kind}", {"xlsx": workbook, "ods": open_document}[kind](Sheet1=rows))
    separator, text = rng.choice(",;\t|"), io.StringIO()
    mark, width = rng.choice(".,"), max(map(len, rows)) * rng.randint(0, 1)
    csv.writer(text, delimiter=separator, lineterminator=rng.choice(["\n", "\r\n"])).writerows(
        [str(c).replace(".", mark) if isinstance(c, float) else c for c in row]
        + [""] * (width - len(row))
        for row in rows
    )
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return File(f"{stem}.csv", text.getvalue().encode(encoding))


def open_document(**sheets):
    """An .ods workbook."""

    def cell(value):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        filled = f'<table:table-cell office:value-type="{kind}>{text}</table:table-cell>'
        return "<table:table-cell/>" if value == "" else filled

    def table(title, rows):
        lines = (
            f"<table:table-row>{''.join(map(cell, r or ['']))}</table:table-row>" for r in rows
        )
        return f'<table:table table:name="{title}">{"".join(lines)}</table:table>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(table(*each) for each in sheets.items())
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()
