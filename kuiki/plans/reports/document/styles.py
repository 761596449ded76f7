"""The page and the named styles. All formatting is here, so that staff restyle a document from Word's own gallery."""

from dataclasses import dataclass, replace
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_LINE_SPACING, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from kuiki.plans.reports.document.markup import element

SERIF, SANS = "游明朝", "游ゴシック"
_LATIN = {SERIF: "Times New Roman", SANS: "Arial"}
NAVY, RED, GREY, RULE = "17365D", "B80000", "404040", "A6ADB8"
WIDTH_MM, HEIGHT_MM = 170, 251
TABLE_STYLE, BLANK_STYLE, SMALL = "Kuiki Table", "記入欄", "（小）"
_SHIFT_JIS = "80"
_HEADING_NUMBERS = 90  # clear of the template's own lists


@dataclass(frozen=True)
class Look:
    size: float
    line: float  # exact, so that a page holds the same whichever font stands in; 0 lets a picture set it
    before: float = 0
    after: float = 0
    font: str = SANS
    bold: bool = False
    colour: str = "000000"
    align: Align = Align.LEFT
    with_next: bool = False
    indent: float = 0  # of the first line, in characters; negative hangs
    fill: str = ""


LOOKS = {
    "Normal": Look(10.5, 17, font=SERIF),
    "Body Text": Look(10.5, 17, after=5, font=SERIF, align=Align.JUSTIFY, indent=1),
    "Title": Look(24, 36, 150, 12, bold=True, colour=NAVY, align=Align.CENTER),
    "Subtitle": Look(14, 24, 6, 6, colour=GREY, align=Align.CENTER),
    "Heading 1": Look(16, 24, 22, 10, bold=True, colour=NAVY, with_next=True),
    "Heading 2": Look(12, 18, 14, 5, bold=True, colour=NAVY, with_next=True),
    "Heading 3": Look(10.5, 16, 10, 3, bold=True, with_next=True),
    "TOC Heading": Look(16, 24, 0, 10, bold=True, colour=NAVY, with_next=True),
    "toc 1": Look(10.5, 16, 5, bold=True),
    "toc 2": Look(10, 15, indent=1.5),
    "Caption": Look(9.5, 14, 6, 5, bold=True, align=Align.CENTER),
    "Header": Look(8.5, 12, colour=GREY),
    "Footer": Look(9, 12, colour=GREY, align=Align.CENTER),
    "表題（短い文書）": Look(16, 22, 0, 2, bold=True, colour=NAVY),
    "見出し（短い文書）": Look(11.5, 16, 7, 3, bold=True, colour=NAVY, with_next=True),
    "本文（短い文書）": Look(9.5, 14.5, after=2, align=Align.JUSTIFY),
    "図": Look(10.5, 0, 4, align=Align.CENTER, with_next=True),
    "表の文字": Look(8.5, 12),
    "表の数値": Look(8.5, 12, align=Align.RIGHT),
    "表の見出し": Look(8.5, 12, bold=True, align=Align.CENTER, with_next=True),
    "表の単位": Look(8, 11, align=Align.RIGHT, with_next=True),
    "表の後": Look(4, 7),
    "注": Look(8, 11.5, 1.5, colour=GREY, indent=-1),
    "算定式": Look(8.5, 12.5, 2, indent=-2),
    "目標": Look(10.5, 22, bold=True, colour=NAVY, indent=1, fill="E9EDF4"),
    "目標（短い文書）": Look(9.5, 16, bold=True, colour=NAVY, indent=1, fill="E9EDF4"),
    "要確認": Look(9, 13.5, 6, 6, colour=RED, fill="FDEEEE"),
}
LOOKS |= {name + SMALL: replace(LOOKS[name], size=7.5) for name in ("表の文字", "表の数値", "表の見出し")}


def blank_document() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - WIDTH_MM) / 2)
    page.top_margin = page.bottom_margin = Mm((297 - HEIGHT_MM) / 2)
    page.header_distance = page.footer_distance = Mm(12)
    styles = document.styles
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:eastAsia"), "ja-JP")
    for name, look in LOOKS.items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.isascii())
        _apply(style, look)
        if name != "Normal":
            style.base_style = styles["Normal"]
    for name in ("toc 1", "toc 2", "Header"):
        leader = WD_TAB_LEADER.SPACES if name == "Header" else WD_TAB_LEADER.DOTS
        styles[name].paragraph_format.tab_stops.add_tab_stop(Mm(WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT, leader)
    styles["見出し（短い文書）"].element.pPr.append(element("outlineLvl", val=0))
    blank = styles.add_style(BLANK_STYLE, WD_STYLE_TYPE.CHARACTER)
    blank.element.get_or_add_rPr().append(element("shd", val="clear", color="auto", fill="FFF2A8"))
    _number_headings(document)
    _table_style(document)
    _settings(document)
    _font_table(document)
    return document


def _apply(style: Any, look: Look) -> None:
    numbering = style.element.xpath("w:pPr/w:numPr | w:pPr/w:outlineLvl")
    for old in style.element.xpath("w:pPr | w:rPr | w:link"):
        style.element.remove(old)
    font, form = style.font, style.paragraph_format
    font.name, font.size, font.bold = _LATIN[look.font], Pt(look.size), look.bold
    font.color.rgb = RGBColor.from_string(look.colour)
    style.element.rPr.rFonts.set(qn("w:eastAsia"), look.font)
    style.element.rPr.rFonts.set(qn("w:hint"), "eastAsia")  # for ●, ※ and the like
    form.space_before, form.space_after, form.alignment = Pt(look.before), Pt(look.after), look.align
    form.keep_with_next, form.widow_control = look.with_next, True
    form.line_spacing = Pt(look.line) if look.line else 1
    form.line_spacing_rule = WD_LINE_SPACING.EXACTLY if look.line else WD_LINE_SPACING.SINGLE
    if look.indent:
        form.first_line_indent, form.left_indent = Pt(look.indent * look.size), Pt(max(0, -look.indent) * look.size)
    properties = style.element.pPr
    spacing = properties.find(qn("w:spacing"))
    for kept in numbering:
        spacing.addprevious(kept) if kept.tag == qn("w:numPr") else properties.append(kept)
    if look.fill:
        spacing.addprevious(element("shd", val="clear", color="auto", fill=look.fill))
    if style.name == "Normal":
        # Word would otherwise put a gap between every figure and its unit.
        for gap in ("autoSpaceDE", "autoSpaceDN"):
            spacing.addprevious(element(gap, val=0))


def _number_headings(document: Document) -> None:
    """Chapters number themselves, so that staff can put their own in between."""
    levels = [
        element(
            "lvl",
            element("start", val=1),
            element("numFmt", val="decimal"),
            element("pStyle", val=f"Heading{depth + 1}"),
            element("suff", val="space"),
            element("lvlText", val=text),
            ilvl=depth,
        )
        for depth, text in enumerate(("第%1章", "%1.%2", "(%3)"))
    ]
    lists = document.part.numbering_part.element
    outline = element("abstractNum", element("multiLevelType", val="multilevel"), *levels)
    outline.set(qn("w:abstractNumId"), str(_HEADING_NUMBERS))
    lists.find(qn("w:num")).addprevious(outline)
    number = lists.add_num(_HEADING_NUMBERS).numId
    for depth in range(len(levels)):
        numbering = document.styles[f"Heading {depth + 1}"].element.pPr.get_or_add_numPr()
        numbering.get_or_add_ilvl().val, numbering.get_or_add_numId().val = depth, number


def _table_style(document: Document) -> None:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = element("tblBorders", *(element(side, val="single", sz=4, space=0, color=RULE) for side in sides))
    padding = (element(side, w=w, type="dxa") for side, w in zip(sides, (30, 70, 30, 70), strict=False))
    style = document.styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE)
    style.element.append(element("tblPr", borders, element("tblCellMar", *padding)))


def _font_table(document: Document) -> None:
    """Says what may stand in for a font that the reader's computer lacks."""
    part = document.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    fonts = parse_xml(part.blob)
    for name, other, family in ((SERIF, "Noto Serif CJK JP", "roman"), (SANS, "Noto Sans CJK JP", "modern")):
        traits = element("altName", val=other), element("charset", val=_SHIFT_JIS), element("family", val=family)
        fonts.append(element("font", *traits, name=name))
    part._blob = serialize_part_xml(fonts)


def _settings(document: Document) -> None:
    """The template is Word 2007's, which would open in compatibility mode."""
    settings = document.settings.element
    for language in settings.iter(qn("w:themeFontLang")):
        language.set(qn("w:eastAsia"), "ja-JP")
    for setting in settings.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
