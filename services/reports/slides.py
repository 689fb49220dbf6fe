"""The PowerPoint deck. Its charts and tables are PowerPoint's own, so they can be edited."""

import io
import math
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_TICK_LABEL_POSITION
from pptx.enum.dml import MSO_LINE
from pptx.enum.text import PP_ALIGN
from pptx.util import Inches, Pt

from models.evaluation.briefing import Briefing, Measured, Paths

from .paper import how_to_repeat, is_shareable

_WIDTH, _HEIGHT, _MARGIN = 13.333, 7.5, 0.6
_INK, _QUIET, _ALARM = "14293d", "4a5866", "b23a06"
_DASHES = (MSO_LINE.SOLID, MSO_LINE.DASH, MSO_LINE.SQUARE_DOT, MSO_LINE.DASH_DOT)
_PLAIN_TABLE = "{3B4B98B0-60AC-42C2-AFA5-B58CD77FA1E5}"  # PowerPoint's "Light Style 1"
_TITLE_ONLY = 5


def deck(briefing: Briefing) -> bytes:
    made = _Deck(briefing)
    trust = " ".join([briefing.verdict, *briefing.trust])
    made.words(briefing.title, [briefing.question or briefing.subtitle], 32)
    made.words("What the model finds", [briefing.standing, briefing.headline], 26)
    for chart in briefing.history[:1]:
        made.chart(chart)
    options = list(zip(briefing.names, briefing.descriptions, strict=True))
    options += [(each.name, each.description) for each in briefing.baselines]
    made.table("The options", ("Option", "What it does"), options, (1, 2), 6, 18)
    main = [row for row in briefing.table if row.main]
    rows = [(name, *_main_figures(briefing.table, at)) for at, name in enumerate(briefing.names)]
    rows += [(each.name, *_main_figures(each.table, 0)) for each in briefing.baselines]
    widths = (2.3, *(row.width for row in main))
    corner = "The middle future\nwith the range of 8 futures in 10"
    headings = (corner if briefing.has_levels else "Option", *(row.label for row in main))
    made.table("Side by side", headings, rows, widths, 6, 16, figures=True)
    outcomes = list(zip(briefing.names, briefing.gains, briefing.paybacks, strict=True))
    heads = ("Option", "Who gains and who loses", "When it pays back")
    if briefing.has_levels:
        made.table("Gains, costs and payback", heads, outcomes, (1.1, 2.7, 2.4), 4, 14)
    else:
        made.table("Gains and costs", heads[:2], [each[:2] for each in outcomes], (1.1, 5.1), 4, 14)
    corner = "Level and risk in the end\nFirst year's catch, of its quota"
    made.by_option(
        "Each stock", corner if briefing.has_levels else "Catch, of its quota", briefing.stocks, 6
    )
    made.by_option(
        "Who gains and who loses",
        "A year, against the status quo",
        briefing.parts,
        5 if briefing.stocks else 6,
    )
    for chart in briefing.charts:
        made.chart(chart)
    made.words("How far to trust it", [trust], 22)
    if briefing.recommendation:
        made.words("The group recommends", [briefing.recommendation], 32)
    made.words("Annex: for questions", [*briefing.points, *briefing.contests], 20)
    if briefing.stress:
        made.words("The stress test, and how to read it", [briefing.stress_key], 22)
    made.by_option("The stress test", f"Chance of being under {briefing.limit}", briefing.stress, 7)
    heads = ("Input, for option A", "Value", "Basis")
    made.table("What this rests on", heads, briefing.inputs, (2, 4, 1), 12, 14)
    made.table("Checks on the fit", ("Result", "Check"), briefing.checks, (1, 8), 9, 14)
    if briefing.caveats:
        made.words("Bear in mind", briefing.caveats, 20 if len(briefing.caveats) < 4 else 15)
    closing = [briefing.credit, *how_to_repeat(briefing)]
    closing += ["Open this comparison"] * is_shareable(briefing.link)
    last = made.words("Source, and how to get the same numbers", closing, 18)
    if is_shareable(briefing.link):
        last.runs[0].hyperlink.address = briefing.link
    saved = io.BytesIO()
    made.file.save(saved)
    return saved.getvalue()


def _main_figures(table: Sequence[Measured], at: int) -> list[str]:
    return [f"{row.texts[at]}\n{row.ranges[at]}".strip() for row in table if row.main]


def _style(font: Any, size: int, colour: str = _INK, bold: bool = False) -> None:
    font.size, font.bold = Pt(size), bold
    font.color.rgb = RGBColor.from_string(colour.lstrip("#"))


def _area(top: float, height: float) -> list[Any]:
    return [Inches(each) for each in (_MARGIN, top, _WIDTH - 2 * _MARGIN, height)]


class _Deck:
    def __init__(self, briefing: Briefing) -> None:
        self._briefing = briefing
        self.file: Any = Presentation()
        self.file.slide_width, self.file.slide_height = Inches(_WIDTH), Inches(_HEIGHT)
        about = self.file.core_properties
        about.title = briefing.title[:250]
        about.author = ""
        about.last_modified_by = ""
        about.comments = ""

    def _slide(self, title: str) -> Any:
        slide = self.file.slides.add_slide(self.file.slide_layouts[_TITLE_ONLY])
        heading = slide.shapes.title
        heading.left, heading.top, heading.width, heading.height = _area(0.3, 0.9)
        heading.text = title
        heading.text_frame.paragraphs[0].alignment = PP_ALIGN.LEFT
        size = 30 if len(title) < 48 else 24 if len(title) < 70 else 18
        _style(heading.text_frame.paragraphs[0].runs[0].font, size, bold=True)
        reliable = self._briefing.reliable
        footer = slide.shapes.add_textbox(*_area(_HEIGHT - 0.5, 0.35)).text_frame
        footer.word_wrap = True
        alarm = "" if reliable else "THE FIT IS NOT RELIABLE · "
        footer.text = f"{alarm}{self._briefing.subtitle} · {self._briefing.made_by}"
        _style(footer.paragraphs[0].runs[0].font, 10, _QUIET if reliable else _ALARM)
        return slide

    def words(self, title: str, lines: Sequence[str], size: int) -> Any:
        """Gives the last paragraph."""
        frame = self._slide(title).shapes.add_textbox(*_area(1.4, 5.4)).text_frame
        frame.word_wrap = True
        letters = sum(len(each) + 60 for each in lines if each)
        size = min(size, int((4e5 / letters) ** 0.5))  # to fit
        for number, text in enumerate(filter(None, lines)):
            paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
            paragraph.space_after, run = Pt(0.7 * size), paragraph.add_run()
            run.text = text
            _style(run.font, size, bold=text == self._briefing.headline)
        return paragraph

    def table(
        self,
        title: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        widths: Sequence[float],
        most_rows: int,
        size: int,
        figures: bool = False,
    ) -> None:
        """Spread evenly over as many slides as it needs. A cell's second line is set small."""
        pages = -(-len(rows) // most_rows)
        step = -(-len(rows) // pages)
        for page in range(pages):
            lines = [headings, *rows[page * step : (page + 1) * step]]
            slide = self._slide(title + f" ({page + 1} of {pages})" * (pages > 1))
            area = _area(1.3, 0.38 * len(lines))
            shape = slide.shapes.add_table(len(lines), len(headings), *area)
            shape.table._tbl.tblPr[0].text = _PLAIN_TABLE
            for column, share in zip(shape.table.columns, widths, strict=True):
                column.width = Inches((_WIDTH - 2 * _MARGIN) * share / sum(widths))
            for row, texts in enumerate(lines):
                for column, text in enumerate(texts):
                    cell = shape.table.cell(row, column)
                    cell.text = text
                    for line, paragraph in enumerate(cell.text_frame.paragraphs):
                        paragraph.alignment = PP_ALIGN.RIGHT if figures and column else None
                        for run in paragraph.runs:
                            _style(run.font, size - 4 * bool(line), bold=not row)

    def by_option(
        self, title: str, corner: str, rows: Sequence[tuple[str, list[str]]], most_rows: int
    ) -> None:
        for first in range(0, len(self._briefing.names) * bool(rows), 5):
            headings = (corner, *self._briefing.names[first : first + 5])
            part = [(name, *cells[first : first + 5]) for name, cells in rows]
            self.table(title, headings, part, (1.6, *[1] * (len(headings) - 1)), most_rows, 15)

    def chart(self, paths: Paths) -> None:
        data: Any = CategoryChartData()
        data.categories = [str(year) for year in paths.years]
        for name, band in zip(paths.names, paths.bands, strict=True):
            data.add_series(name, [x if math.isfinite(x) else None for x in band.median.tolist()])
        for name, level in paths.levels.items():
            data.add_series(name, [level] * len(paths.years))
        slide = self._slide(
            f"{paths.title}, {paths.unit}" + ": middle futures" * (len(paths.names) > 1)
        )
        kind = XL_CHART_TYPE.LINE if len(paths.years) > 1 else XL_CHART_TYPE.LINE_MARKERS
        chart = slide.shapes.add_chart(kind, *_area(1.3, 5.6), data).chart
        _style(chart.font, 14)
        chart.has_title, chart.has_legend = False, True
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.RIGHT, False
        chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
        chart.value_axis.major_gridlines.format.line.color.rgb = RGBColor.from_string("e3e8ed")
        colours = paths.colours
        for place, series in enumerate(chart.plots[0].series):
            line, is_option = series.format.line, place < len(colours)
            line.color.rgb = RGBColor.from_string(colours[place][1:] if is_option else _QUIET)
            line.width, series.smooth = Pt(3 if is_option else 1), False
            line.dash_style = _DASHES[(place if is_option else place - len(colours) + 1) % 4]
