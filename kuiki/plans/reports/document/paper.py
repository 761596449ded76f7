"""A document being written: headings, sentences, and numbered tables and figures."""

import io
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from kuiki.plans.reports.document import markup
from kuiki.plans.reports.document.markup import element, printable
from kuiki.plans.reports.document.styles import (
    BLANK_STYLE,
    HEIGHT_MM,
    LOOKS,
    RED,
    SMALL,
    TABLE_STYLE,
    WIDTH_MM,
    blank_document,
)

TABLE, FIGURE = "表", "図"
_FILLS = {"head": "DCE4F0", "subtotal": "F3F5F9", "total": "E9EDF4"}
_KEPT_TOGETHER = 16  # rows; a longer table may run over a page
_ROOMY_COLUMNS = 8  # a wider table is set smaller, so that no number breaks over two lines
_LONGEST_PROPERTY, _LONGEST_UNSPLIT = 255, 200
_ROW_POINTS, _RAGGED_EMS, _SLACK_MM = 16, 3, 6


@dataclass(frozen=True)
class Blank:
    """What only people can write."""

    prompt: str


@dataclass(frozen=True)
class Next:
    """A cross-reference to the table or figure that comes next."""

    kind: str


@dataclass(frozen=True)
class Row:
    cells: Sequence[object]
    kind: str = ""  # part (indented), subtotal or total


@dataclass(frozen=True)
class Picture:
    png: bytes
    description: str


NEXT_TABLE, NEXT_FIGURE = Next(TABLE), Next(FIGURE)


class Paper:
    """A `brief` paper has no chapters, and its tables and figures have no captions."""

    def __init__(self, title: str, author: str, marks: str, *, brief: bool = False) -> None:
        self.document, self.is_brief = blank_document(), brief
        self._ids = {name: self.document.styles[name].style_id for name in LOOKS}
        self._counts: Counter[str] = Counter()
        self._entries: list[tuple[int, str, str]] = []
        self._contents: Paragraph | None = None
        self._last: Paragraph | None = None
        about = self.document.core_properties
        about.title, about.author = (printable(text)[:_LONGEST_PROPERTY] for text in (title, author))
        about.language, about.comments, about.last_modified_by = "ja-JP", "", "Kuiki"
        about.created = about.modified = timezone.now()
        page = self.document.sections[0]
        for header in (page.header, page.first_page_header):
            mark = header.paragraphs[0].add_run(marks)
            mark.bold, mark.font.color.rgb = True, RGBColor.from_string(RED)
        if not brief:
            markup.add_field(page.footer.paragraphs[0], "PAGE", 1)
            page.header.paragraphs[0].add_run(f"\t{shortened(author, 16)}")

    def write(self, style: str, *parts: object) -> Paragraph:
        self._last = self._fill(self.document.add_paragraph(), style, parts)
        return self._last

    def say(self, *parts: object) -> None:
        if any(parts):
            self.write("本文（短い文書）" if self.is_brief else "Body Text", *parts)

    def blank(self, prompt: str) -> None:
        self._follow_text()
        self.say(Blank(prompt))

    def notes(self, notes: Iterable[object]) -> None:
        for note in dict.fromkeys(str(note) for note in notes if note):
            self.write("注", note if note[0] in "※†" else f"・{note}")

    def caution(self, text: object) -> None:
        """In the text and in red, as the document must not go out until someone has dealt with it."""
        self.write("要確認", f"【要確認】{text}")

    def remark(self, texts: Iterable[object]) -> None:
        """For the author alone: Word comments on the last paragraph."""
        for text in dict.fromkeys(map(printable, texts)):
            if self._last:
                self.document.add_comment(self._last.runs, text, author="Kuiki", initials="K")

    def chapter(self, title: str, *, new_page: bool = False) -> None:
        self._counts["chapter"] += 1
        self._counts["section"] = 0
        self._heading(1, f"第{self._counts['chapter']}章", title).paragraph_format.page_break_before = new_page or None

    def section(self, title: str) -> None:
        if self.is_brief:
            self.write("見出し（短い文書）", title)
            return
        self._counts["section"] += 1
        self._heading(2, f"{self._counts['chapter']}.{self._counts['section']}", title)

    def contents(self) -> None:
        """Follows a cover, which has no page number. It is filled in when the document is closed."""
        self.document.sections[0].different_first_page_header_footer = True
        self.write("TOC Heading", "目次").paragraph_format.page_break_before = True
        self._contents = self.write("表の後")

    def table(
        self,
        title: str,
        head: Sequence[object],
        rows: Iterable[Row | Sequence[object]],
        widths: Sequence[float],
        *,
        words: Sequence[int] = (0,),
        unit: str = "",
        notes: Iterable[object] = (),
    ) -> None:
        """`widths` are relative, and the last stands for the rest. Columns not in `words` hold numbers."""
        lines = [Row(head, "head"), *(row if isinstance(row, Row) else Row(row) for row in rows)]
        notes = [note for note in notes if note]
        self._follow_text()
        self._caption(TABLE, title, with_next=True)
        if unit:
            self.write("表の単位", f"（単位：{unit}）")
        shares = [*widths, *[widths[-1]] * len(head)][: len(head)]
        table = self.document.add_table(0, len(head), TABLE_STYLE)
        table.alignment, table.autofit = WD_TABLE_ALIGNMENT.CENTER, False
        table._tbl.tblPr.append(element("tblCaption", val=printable(title)))
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Mm(WIDTH_MM * share / sum(shares))
        for number, line in enumerate(lines):
            is_last = number == len(lines) - 1
            is_held = len(lines) <= _KEPT_TOGETHER or number < 3 or number >= len(lines) - 3
            self._row(table.add_row(), line, words, with_next=bool(notes) if is_last else is_held)
        self.notes(notes)
        if not self.is_brief:
            self._fill(self.document.add_paragraph(), "表の後", ())

    def figure(self, title: str, picture: Picture, notes: Iterable[object] = ()) -> None:
        self.place(self.room(), title, picture)
        notes = [note for note in notes if note]
        self._caption(FIGURE, title, with_next=bool(notes))
        self.notes(notes)

    def room(self) -> Paragraph:
        """Where a picture will go."""
        holder = self._fill(self.document.add_paragraph(), "図", ())
        holder.paragraph_format.keep_with_next = not self.is_brief
        return holder

    def place(self, room: Paragraph, title: str, picture: Picture) -> None:
        inline = room.add_run().add_picture(io.BytesIO(picture.png), width=Mm(WIDTH_MM))._inline
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        inline.docPr.attrib.update({"title": printable(title), "descr": printable(picture.description)})

    def height_left(self) -> float:
        """In mm, of a first page whose table cells break only where they say so. It errs on the side of too little."""
        looks = {self._ids[name]: look for name, look in LOOKS.items()}
        rows = [row for table in self.document.tables for row in table.rows]
        breaks = sum(max(cell.text.count("\n") for cell in row.cells) for row in rows)
        points: float = (len(rows) + breaks) * _ROW_POINTS
        for paragraph in self.document.paragraphs:
            look = looks[paragraph._p.style or ""]
            ems = sum(0.7 if letter.isascii() and not letter.isupper() else 1 for letter in paragraph.text)
            lines = math.ceil(ems / (Mm(WIDTH_MM).pt / look.size - _RAGGED_EMS)) or 1
            points += look.before + lines * look.line + look.after
        return HEIGHT_MM - _SLACK_MM - Pt(points).mm

    def close(self) -> bytes:
        if self._contents:
            self._write_contents(self._contents)
        content = io.BytesIO()
        self.document.save(content)
        return content.getvalue()

    def _follow_text(self) -> None:
        """Keeps what comes next on the page of the sentence that leads to it."""
        last = self._last
        if last and last._p.style == self._ids["Body Text"] and last._p.getnext() is self.document.element.body.sectPr:
            last.paragraph_format.keep_with_next = True

    def _fill(self, paragraph: Paragraph, style: str, parts: Iterable[object]) -> Paragraph:
        paragraph._p.style = self._ids[style]  # by id, as looking a name up costs more than the rest of a cell
        for part in parts:
            if isinstance(part, Blank):
                paragraph.add_run(f"【記入：{part.prompt}】", BLANK_STYLE)
            elif isinstance(part, Next):
                number = self._counts[part.kind] + 1
                markup.add_field(paragraph, rf"REF {_anchor(part.kind, number)} \h", f"{part.kind}{number}")
            elif part:
                paragraph.add_run(printable(part))
        return paragraph

    def _row(self, row: Any, line: Row, words: Sequence[int], *, with_next: bool) -> None:
        properties = row._tr.get_or_add_trPr()
        if all(len(str(cell)) <= _LONGEST_UNSPLIT for cell in line.cells):  # one taller than a page would be cut off
            properties.append(element("cantSplit"))
        if line.kind == "head":
            properties.append(element("tblHeader"))
        for column, (cell, content) in enumerate(zip(row.cells, line.cells, strict=True)):
            style = "表の見出し" if line.kind == "head" else "表の文字" if column in words else "表の数値"
            paragraph = self._fill(cell.paragraphs[0], style + SMALL * (len(line.cells) > _ROOMY_COLUMNS), [content])
            paragraph.paragraph_format.keep_with_next = with_next or None
            if line.kind == "part" and not column:
                paragraph.paragraph_format.left_indent = Mm(3)
            if line.kind in _FILLS:
                cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=_FILLS[line.kind]))
            for run in paragraph.runs if line.kind == "total" else ():
                run.bold = True
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER

    def _bookmark(self, paragraph: Paragraph, name: str) -> None:
        self._counts["bookmark"] += 1
        markup.bookmark(paragraph, name, self._counts["bookmark"])

    def _caption(self, kind: str, title: str, *, with_next: bool) -> None:
        if self.is_brief:
            return
        self._counts[kind] += 1
        caption = self.write("Caption", kind)
        markup.add_field(caption, rf"SEQ {kind} \* ARABIC", self._counts[kind])
        self._bookmark(caption, _anchor(kind, self._counts[kind]))
        caption.add_run(f"　{printable(title)}")
        caption.paragraph_format.keep_with_next = with_next

    def _heading(self, level: int, number: str, title: str) -> Paragraph:
        heading, name = self.write(f"Heading {level}", title), f"_Toc{9000 + len(self._entries)}"
        self._bookmark(heading, name)
        self._entries.append((level, f"{number} {title}", name))
        return heading

    def _write_contents(self, end: Paragraph) -> None:
        for number, (level, text, name) in enumerate(self._entries):
            line = self._fill(end.insert_paragraph_before(), f"toc {level}", ())
            if not number:
                # LibreOffice fills in page references by itself, but not those inside a table of contents.
                markup.open_field(line, r'TOC \o "1-2" \h \z', word_only=True)
            line.add_run(f"{printable(text)}\t")
            markup.add_field(line, rf"PAGEREF {name} \h", "")
        markup.close_field(end, word_only=True)
        # Only a word processor knows where pages break, so it is asked to fill the numbers in on opening.
        self.document.settings.element.find(qn("w:compat")).addprevious(element("updateFields", val="true"))


def _anchor(kind: str, number: int) -> str:
    return f"_Ref{1 if kind == TABLE else 2}{number:04}"


def shortened(text: object, most: int) -> str:
    line = " ".join(printable(text).split("\n"))
    return line if len(line) <= most else f"{line[: most - 1]}…"
