"""What Word has and python-docx does not: fields, bookmarks, and text that XML can hold."""

import re
from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WORD_ONLY = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)


def printable(text: object) -> str:
    return _NOT_IN_XML.sub("", str(text).replace("\r\n", "\n"))


def element(name: str, /, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})
    made.extend(children)
    return made


def _add_marks(paragraph: Paragraph, marks: list[Any], *, word_only: bool) -> None:
    for mark in marks:
        holder = paragraph.add_run().element
        if word_only:
            holder.append(choice := parse_xml(_WORD_ONLY))
            holder = choice[0]
        holder.append(mark)


def open_field(paragraph: Paragraph, instruction: str, *, word_only: bool = False) -> None:
    code = element("instrText")
    code.set(qn("xml:space"), "preserve")
    code.text = f" {instruction} "
    marks = [element("fldChar", fldCharType="begin"), code, element("fldChar", fldCharType="separate")]
    _add_marks(paragraph, marks, word_only=word_only)


def close_field(paragraph: Paragraph, *, word_only: bool = False) -> None:
    _add_marks(paragraph, [element("fldChar", fldCharType="end")], word_only=word_only)


def add_field(paragraph: Paragraph, instruction: str, shown: object) -> None:
    """`shown` stands until the word processor works the field out."""
    open_field(paragraph, instruction)
    paragraph.add_run(str(shown))
    close_field(paragraph)


def bookmark(paragraph: Paragraph, name: str, number: int) -> None:
    """Around all that the paragraph holds so far."""
    paragraph.runs[0].element.addprevious(element("bookmarkStart", id=number, name=name))
    paragraph.runs[-1].element.addnext(element("bookmarkEnd", id=number))
