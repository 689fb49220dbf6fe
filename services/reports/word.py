"""A paper for Word, in Word's own styles and tables, so that an agency can edit it."""

import io
from typing import Any, NamedTuple

import docx
from docx.enum.table import WD_ALIGN_VERTICAL
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from .charts import picture
from .paper import HALF_WIDTH, WIDTH, Beside, Block, Cell, Charts, Opening, Paper, Table, Text

_STYLES = {"title": "Title", "heading": "Heading 1", "bullet": "List Bullet", "note": "Caption"}


class _Type(NamedTuple):
    """Sizes and spaces, in points."""

    body: float = 9.5
    cell: float = 8.5
    title: float = 18
    heading: float = 12
    note: float = 8
    space: float = 5  # after a paragraph
    padding: float = 1.5  # over and under a cell's words

    @classmethod
    def no_taller_than(cls, size: float) -> "_Type":
        """Than the PDF's at this size, so that what fits its page fits Word's.

        Calibri is smaller and narrower than the PDF's face, so it takes half a point more.
        """
        body = size + 0.5
        return cls(body, body, 2 * size, size + 2, size - 0.5, 0.35 * size, 0.09 * size)


def word(paper: Paper, first_size: float | None = None) -> bytes:
    """`first_size` is the type in which a translated first page fits the PDF's."""
    sizes = _Type.no_taller_than(paper.type_size) if paper.type_size else _Type()
    made = _blank(paper, sizes)
    if paper.opening and first_size:
        _translated_page(made, paper.first_page, paper.opening, _Type.no_taller_than(first_size))
    else:
        _blocks(made, paper.first_page, sizes)
    _blocks(made, paper.rest, sizes, on_a_new_page=True)
    made.save(saved := io.BytesIO())
    return saved.getvalue()


def _translated_page(made: Any, blocks: list[Block], opening: Opening, sizes: _Type) -> None:
    """It has its own type and footer, and Word checks its spelling in its own language."""
    _blocks(made, blocks, sizes)
    own = {"Title": sizes.title, "Heading 1": sizes.heading, "Caption": sizes.note}
    for paragraph in (each for each in made.paragraphs if each.runs):
        paragraph.paragraph_format.space_after = Pt(sizes.space)
        for run in paragraph.runs:
            run.font.size = Pt(own.get(paragraph.style.name, sizes.body))
    page = made.sections[0]
    page.different_first_page_header_footer = True
    footer = page.first_page_footer.paragraphs[0].add_run(opening.footer)
    for run in (*made.element.body.iter(qn("w:r")), footer._r):
        run.get_or_add_rPr().append(_element("lang", val=opening.language))


def _blocks(made: Any, blocks: list[Block], sizes: _Type, on_a_new_page: bool = False) -> None:
    for number, block in enumerate(blocks):
        if isinstance(block, Text):
            _text(made, block).paragraph_format.page_break_before = on_a_new_page and not number
            continue
        if isinstance(block, Table):
            _table(made, block, sizes, WIDTH)
        elif isinstance(block, Charts):
            _charts(made, block, sizes, WIDTH)
        else:
            _beside(made, block, sizes)
        _flatten(made.add_paragraph())  # or two tables would join


def _flatten(paragraph: Any) -> None:
    spacing = paragraph.paragraph_format
    spacing.line_spacing, spacing.space_after = Pt(2), Pt(1)


def _blank(paper: Paper, sizes: _Type) -> Any:
    made: Any = docx.Document()
    about, page = made.core_properties, made.sections[0]
    about.title, about.author, about.comments = paper.title[:250], "", ""
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(17)
    page.footer.paragraphs[0].text = paper.footer
    page.header.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
    page.header.paragraphs[0]._p.append(_element("fldSimple", instr="PAGE"))
    page.header_distance = page.footer_distance = Mm(8)
    for name, size, colour, before, after in (
        ("Normal", sizes.body, "14293d", 0, sizes.space),
        ("Title", sizes.title, "14293d", 0, 3),
        ("Heading 1", sizes.heading, "0a5aa6", 1.8 * sizes.space, 0.6 * sizes.space),
        ("Caption", sizes.note, "4a5866", 2, sizes.space),
        ("Header", sizes.note, "4a5866", 0, 0),
        ("Footer", sizes.note, "4a5866", 0, 0),
    ):
        style = made.styles[name]
        style.font.name, style.font.size = "Calibri", Pt(size)
        style.font.color.rgb, style.font.bold = RGBColor.from_string(colour), size > sizes.body
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    return made


def _element(tag: str, **settings: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in settings.items()})


def _text(made: Any, block: Text) -> Any:
    paragraph = made.add_paragraph(style=_STYLES.get(block.kind))
    if block.fill:
        paragraph._p.get_or_add_pPr().append(_element("shd", val="clear", fill=block.fill[1:]))
    if block.label:
        paragraph.add_run(block.label).bold = True
    run = paragraph.add_run(block.text)
    if block.link:
        target = made.part.relate_to(block.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        paragraph._p.append(link := OxmlElement("w:hyperlink", {qn("r:id"): target}))
        run.underline = True
        link.append(run._r)
    return paragraph


def _grid(within: Any, widths: list[float], margin: float) -> Any:
    """A table with no rows yet, in a document or in a cell. Lengths are in mm."""
    table, margins = within.add_table(0, len(widths)), _element("tblCellMar")
    table.autofit = False
    for side in ("left", "right"):
        margins.append(_element(side, w=str(Mm(margin).twips), type="dxa"))
    table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    return table


def _table(within: Any, block: Table, sizes: _Type, width: float) -> None:
    rows = [block.headings] * bool(block.headings) + block.rows
    widths = [width * block.share * each / sum(block.widths) for each in block.widths]
    table = _grid(within, widths, 1.2)
    rules = _element("tblBorders")
    rules.append(_element("insideH", val="single", sz="4", color="d5dce3"))
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(rules)
    for cells in rows:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        if is_heading := cells is block.headings:
            row._tr.get_or_add_trPr().append(_element("tblHeader"))
        if is_short := len(cells) < len(block.widths):
            row.cells[len(cells) - 1].merge(row.cells[-1])
        figures = range(1, len(cells) - (is_short or block.ends_in_words)) if block.figures else ()
        for place, (box, cell) in enumerate(zip(row.cells, cells, strict=False)):
            box.vertical_alignment = WD_ALIGN_VERTICAL.BOTTOM if is_heading else None
            paragraph = box.paragraphs[0]
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if place in figures else None
            paragraph.paragraph_format.space_before = Pt(sizes.padding)
            paragraph.paragraph_format.space_after = Pt(sizes.padding)
            paragraph.paragraph_format.keep_with_next = is_heading
            _fill(paragraph, cell, sizes.cell - is_heading, sizes.cell - 1.5 - is_heading / 2)


def _fill(paragraph: Any, cell: Cell, size: float, small: float) -> None:
    run = paragraph.add_run(cell.text)
    run.font.size, run.bold = Pt(size), cell.best or cell.is_bold or bool(cell.colour)
    if colour := cell.colour or "#005a3f" * cell.best:
        run.font.color.rgb = RGBColor.from_string(colour[1:])
    if cell.small:
        paragraph.add_run(f"\n{cell.small}").font.size = Pt(small)


def _charts(within: Any, block: Charts, sizes: _Type, width: float) -> None:
    table, size = _grid(within, [width / block.across] * block.across, 0), block.picture_size(width)
    for place, chart in enumerate(block.charts):
        if place % block.across == 0:
            row = table.add_row()
        box = row.cells[place % block.across]
        box.vertical_alignment, paragraph = WD_ALIGN_VERTICAL.BOTTOM, box.paragraphs[0]
        paragraph.add_run(chart.title).bold = True
        paragraph.add_run(f" {chart.unit}\n").font.size = Pt(sizes.note)
        drawn = io.BytesIO(picture(chart, "png", size))
        placed = paragraph.add_run().add_picture(drawn, Mm(size[0] - 1))
        placed._inline.docPr.set("descr", f"Chart: {chart.title}")


def _beside(made: Any, block: Beside, sizes: _Type) -> None:
    left, right = _grid(made, [WIDTH - HALF_WIDTH, HALF_WIDTH], 0).add_row().cells
    _table(left, block.left, sizes, HALF_WIDTH)
    _charts(right, block.right, sizes, HALF_WIDTH)
    for paragraph in (
        *left.paragraphs,
        *right.paragraphs,
    ):  # a cell has one on each side of a table
        _flatten(paragraph)
