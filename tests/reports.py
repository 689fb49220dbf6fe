"""The text and the numbers in each kind of report."""

import io

import docx
import openpyxl
import pptx
import pypdf


def pdf_pages(content):
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def slides(content):
    return [list(slide.shapes) for slide in pptx.Presentation(io.BytesIO(content)).slides]


def deck_text(content):
    shapes = [shape for slide in slides(content) for shape in slide]
    cells = [cell for shape in shapes if shape.has_table for cell in shape.table.iter_cells()]
    return "\n".join(each.text for each in (*cells, *(s for s in shapes if s.has_text_frame)))


def deck_charts(content):
    return [shape.chart for slide in slides(content) for shape in slide if shape.has_chart]


def word_text(content):
    made = docx.Document(io.BytesIO(content))
    parts = (*made.paragraphs, *_cells_in(made), *made.sections[0].footer.paragraphs)
    return "\n".join(each.text for each in parts)


def _cells_in(holder):
    for cell in (cell for table in holder.tables for row in table.rows for cell in row.cells):
        yield cell
        yield from _cells_in(cell)


def book(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def cells(content):
    return [cell for sheet in book(content) for row in sheet.iter_rows() for cell in row]
