"""A document's blocks as an editable Word file: the twin of `pdf/template.typ`.

Anyone can change such a file, so every page calls it an uncontrolled copy, and it bears no seal and no
accreditation mark.
"""

import io
from collections.abc import Iterable, Mapping
from datetime import datetime

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table
from docx.text.paragraph import Paragraph
from PIL import Image

from tianjian.api.reports.pdf.content import say
from tianjian.api.reports.pdf.document import WIDTH_MM
from tianjian.api.reports.pdf.typeset import rasters
from tianjian.api.reports.word import markup
from tianjian.api.reports.word.markup import Block, cell, paragraph, row, table
from tianjian.text import t

_UNCONTROLLED = t(
    "非受控副本：可编辑，仅供参考，以签发的 PDF 为准",
    "Uncontrolled copy: editable, for reference only. The issued PDF governs.",
)
_PAGES = t("第 |PAGE| 页　共 |NUMPAGES| 页", "Page |PAGE| of |NUMPAGES|")
_UNDERLINED = '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="000000"/></w:tcBorders>'


def _elements(xml: str) -> list[object]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


class _Writer:
    def __init__(self, data: Block, files: Mapping[str, bytes]) -> None:
        self._data, self._files = data, {**files, **rasters(files)}
        self.file = docx.Document()
        self._end = self.file.element.body.sectPr
        #: Whether the next paragraph starts a page.
        self._turn = False
        self._set_styles()
        self._set_page()

    def _set_styles(self) -> None:
        for name, size, before, after in (
            ("Normal", 10, 0, 0),
            ("Heading 1", 12, 6, 2),
            ("Heading 2", 10, 4, 2),
        ):
            style, body = self.file.styles[name], name == "Normal"
            style.element.get_or_add_rPr()._remove_rFonts()
            style.font.name = "Times New Roman" if body else "Arial"
            style.element.rPr.rFonts.set(qn("w:eastAsia"), markup.SERIF if body else markup.SANS)
            style.font.size, style.font.color.rgb = Pt(size), RGBColor(0, 0, 0)
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Mm(before), Mm(after), 1
        for language in self.file.styles.element.iter(qn("w:lang")):
            language.set(qn("w:eastAsia"), "zh-CN")

    def _set_page(self) -> None:
        data, page = self._data, self.file.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = map(Mm, (22, 18, 25, 21))
        page.header_distance = page.footer_distance = Mm(10)
        warnings = filter(None, (data["watermark"], say(_UNCONTROLLED, data["language"])))
        head = paragraph("　".join(warnings), 9, "center", "bold")
        head += paragraph(f"{data['lab']}　　{data['number']}", 8.5, "right", after_mm=2)
        count = "".join(
            f'<w:fldSimple w:instr="{part}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
            if part.isupper()
            else f'<w:r><w:t xml:space="preserve">{part}</w:t></w:r>'
            for part in say(_PAGES, data["language"]).split("|")
        )
        foot = f'<w:p><w:pPr><w:jc w:val="center"/></w:pPr>{count}</w:p>'
        for margin, xml in ((page.header, head), (page.footer, foot)):
            margin.paragraphs[0]._p.getparent()[:] = _elements(xml)

    def _turned(self) -> None:
        """A break on the next paragraph leaves no empty page, as a paragraph that holds one can."""
        if self._turn:
            self.file.paragraphs[-1].paragraph_format.page_break_before, self._turn = True, False

    def _add(self, xml: str) -> None:
        for element in _elements(xml):
            self._end.addprevious(element)
        self._turned()

    def _picture(self, where: Paragraph, name: str, width_mm: float, height_mm: float) -> None:
        with Image.open(io.BytesIO(self._files[name])) as image:
            width_mm = min(width_mm, height_mm * image.width / image.height)
        where.add_run().add_picture(io.BytesIO(self._files[name]), width=Mm(width_mm))

    def _alone(self, name: str | None, side_mm: float, align: WD_ALIGN_PARAGRAPH) -> None:
        line = self.file.add_paragraph()
        line.alignment = align
        if name:
            self._picture(line, name, 80, side_mm)

    def cover(self, it: Block) -> None:
        self._alone(it["logo"], 24, WD_ALIGN_PARAGRAPH.RIGHT)
        self._add(paragraph(it["title"], 36, "center", "bold", before_mm=20, after_mm=5))
        self._add(paragraph(it["remark"], 12, "center", "sans", after_mm=14))
        facts = (
            row(
                [
                    cell(paragraph(name, 14, face="sans"), 40),
                    cell(paragraph(value, 14, "center"), 96, _UNDERLINED),
                ]
            )
            for name, value in it["facts"]
        )
        self._add(table((40, 96), facts, 2) + paragraph("", 10, after_mm=6))
        if it["code"]:
            self._alone(it["code"][0], 28, WD_ALIGN_PARAGRAPH.CENTER)
            self._add(paragraph(it["code"][1], 8.5, "center", "sans"))
        self._add(paragraph(it["lab"], 18, "center", "bold", before_mm=10, after_mm=3))
        self._add(paragraph(it["address"], 10.5, "center"))
        self.page(it)

    def title(self, it: Block) -> None:
        self._turn = len(self.file.element.body) > 1
        if it["above"]:
            self._add(paragraph(it["above"], 13, "center", "sans", after_mm=2))
        self._add(paragraph(it["text"], 20, "center", "bold", after_mm=5))

    def page(self, _: Block) -> None:
        self._turn = True

    def fill(self, _: Block) -> None:
        self._add(paragraph("", 10, before_mm=40))

    def seal(self, _: Block) -> None:
        """A copy has none."""

    def heading(self, it: Block) -> None:
        self.file.add_heading(markup.plain(it["text"]), it["level"])
        self._turned()

    def paragraph(self, it: Block) -> None:
        self._add(paragraph(it["runs"], it["size"], after_mm=1.2, sticky=it["sticky"]))

    def numbered(self, it: Block) -> None:
        for number, runs in enumerate(it["entries"], start=1):
            self._add(paragraph([(f"{number}. ", "plain"), *runs], it["size"], after_mm=it["size"] / 4))

    def table(self, it: Block) -> None:
        # Word would join two tables that touch.
        gap = '<w:p><w:pPr><w:spacing w:line="100" w:lineRule="exact"/></w:pPr></w:p>'
        self._add(markup.ruled(it) + gap)

    def figures(self, it: Block) -> None:
        half = WIDTH_MM / 2
        cells = [
            cell(
                paragraph(each["instead"] or "", 10, "center") + paragraph(each["caption"], 8.5, "center"),
                half,
            )
            for each in it["entries"]
        ]
        cells += [cell("<w:p/>", half)] * (len(cells) % 2)
        self._add(table((half, half), (row(cells[n : n + 2]) for n in range(0, len(cells), 2)), 1.5))
        places = (each for line in Table(self._end.getprevious(), self.file).rows for each in line.cells)
        for entry, place in zip(it["entries"], places, strict=False):
            if entry["file"]:
                self._picture(place.paragraphs[0], entry["file"], half - 4, it["height"])

    def signatures(self, it: Block) -> None:
        width = WIDTH_MM / len(it["entries"])
        cells = [
            cell(paragraph(f"{role}　{name or '＿' * 6}\n{day}", 10.5, "center", before_mm=5), width)
            for role, name, day in it["entries"]
        ]
        self._add(table([width] * len(cells), [row(cells)], 1))

    def end(self, it: Block) -> None:
        self._add(paragraph(f"———— {it['text']} ————", 10, "center", "sans", before_mm=6))

    def group(self, it: Block) -> None:
        self.write(it["blocks"])

    def write(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            getattr(self, block["kind"])(block)


def word(data: Block, files: Mapping[str, bytes], made: datetime) -> bytes:
    """A `Press`."""
    writer, output = _Writer(data, files), io.BytesIO()
    writer.write(data["blocks"])
    about = writer.file.core_properties
    about.title, about.author, about.comments = markup.plain(data["title"]), markup.plain(data["lab"]), ""
    about.created = about.modified = made
    writer.file.save(output)
    return output.getvalue()
