"""The decision paper for Word, in Word's own styles and tables, so that an agency can edit it."""

import io
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from .charts import picture
from .paper import Cell, Charts, Paper, Table, Text

_WIDTH_MM = 176
_STYLES = {"title": "Title", "heading": "Heading 1", "bullet": "List Bullet", "note": "Caption"}


def word(paper: Paper) -> bytes:
    made = _blank(paper)
    for number, block in enumerate([*paper.first_page, *paper.rest]):
        if isinstance(block, Table):
            _table(made, block)
        elif isinstance(block, Charts):
            _charts(made, block)
        else:
            _text(made, block).paragraph_format.page_break_before = number == len(paper.first_page)
    made.save(saved := io.BytesIO())
    return saved.getvalue()


def _blank(paper: Paper) -> Any:
    made: Any = docx.Document()
    about, page = made.core_properties, made.sections[0]
    about.title, about.author, about.comments = paper.title[:250], "", ""
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(17)
    page.footer.paragraphs[0].text = paper.footer
    page.header.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
    page.header.paragraphs[0]._p.append(_element("fldSimple", instr="PAGE"))
    page.header_distance = Mm(8)
    for name, size, colour, before, after in (
        ("Normal", 9.5, "14293d", 0, 5),
        ("Title", 18, "14293d", 0, 3),
        ("Heading 1", 12, "0a5aa6", 9, 3),
        ("Caption", 8, "4a5866", 2, 5),
        ("Header", 8, "4a5866", 0, 0),
        ("Footer", 8, "4a5866", 0, 0),
    ):
        style = made.styles[name]
        style.font.name, style.font.size = "Calibri", Pt(size)
        style.font.color.rgb, style.font.bold = RGBColor.from_string(colour), size > 10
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


def _table(made: Any, block: Table) -> None:
    rows = [block.headings] * bool(block.headings) + block.rows
    table, rules = made.add_table(0, len(block.widths)), _element("tblBorders")
    rules.append(_element("insideH", val="single", sz="4", color="d5dce3"))
    table._tbl.tblPr.find(qn("w:tblW")).addnext(rules)
    table.autofit = False
    widths = [Mm(_WIDTH_MM * share / sum(block.widths)) for share in block.widths]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for cells in rows:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        if is_heading := cells is block.headings:
            row._tr.get_or_add_trPr().append(_element("tblHeader"))
        for place, (box, cell) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = box.paragraphs[0]
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if place and block.figures else None
            paragraph.paragraph_format.space_before = Pt(1.5)
            paragraph.paragraph_format.space_after = Pt(1.5)
            paragraph.paragraph_format.keep_with_next = is_heading
            _fill(paragraph, cell, is_heading)
    made.add_paragraph().paragraph_format.line_spacing = Pt(2)  # or two tables would join


def _fill(paragraph: Any, cell: Cell, is_heading: bool) -> None:
    run = paragraph.add_run(cell.text)
    run.font.size, run.bold = Pt(7.5 if is_heading else 8.5), cell.best or bool(cell.colour)
    if colour := cell.colour or "#005a3f" * cell.best:
        run.font.color.rgb = RGBColor.from_string(colour[1:])
    if cell.small:
        paragraph.add_run(f"\n{cell.small}").font.size = Pt(7)


def _charts(made: Any, block: Charts) -> None:
    table = made.add_table(-(-len(block.charts) // 2), 2)
    for place, chart in enumerate(block.charts):
        paragraph = table.cell(*divmod(place, 2)).paragraphs[0]
        paragraph.add_run(chart.title).bold = True
        paragraph.add_run(f" {chart.unit}\n").font.size = Pt(8)
        drawn = paragraph.add_run().add_picture(io.BytesIO(picture(chart, "png")), Mm(83))
        drawn._inline.docPr.set("descr", f"Chart: {chart.title}")
