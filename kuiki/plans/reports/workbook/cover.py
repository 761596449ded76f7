"""The first sheet: what the workbook is, what it rests on, how to read it, and its sheets."""

from collections.abc import Sequence

from kuiki.formulas.excel import CONFIDENTIAL, NOT_ESTIMATED
from kuiki.labels import Label
from kuiki.plans.reports.workbook import book
from kuiki.plans.reports.workbook.book import Book, Sheet, Style

FICTIONAL = Label(
    "架空のサンプルです。区域も数値も実在しません。計画や報告には使えません。",
    "A fictional sample. The area and its numbers are made up, and are not for any plan or report.",
)
HOLDS_SECRETS = Label(
    "取扱注意：個別の事業所などの非公開データを含みます（入力シートの区分が「非公開」の行と、それを使う計算）。"
    "このまま公表したり、部外に渡したりしないでください。",
    "Handle with care: this holds confidential data of single facilities, in the input rows marked Confidential and "
    "the calculations that use them. Do not publish it or pass it on as it is.",
)
LEGEND: tuple[tuple[object, Style, Label], ...] = (
    (
        Label("入力セル", "Input cell"),
        book.TYPED,
        Label(
            "統計、設定値、係数です。1つの値は1か所にだけあり、書き換えるとすべての結果が再計算されます。",
            "A statistic, setting or factor. Each is in one cell only; change it and every result follows.",
        ),
    ),
    (
        NOT_ESTIMATED,
        {**book.NUMBER, **book.GAP},
        Label(
            "必要な値がなく、推計できていません（NE）。0ではありません。入力セルに数値を入れると計算されます。",
            "Not estimated, as an input is missing. It is not zero. Type the input and it is worked out.",
        ),
    ),
    (
        CONFIDENTIAL,
        {**book.NUMBER, **book.GAP},
        Label(
            "統計で秘匿されている値です（C）。0ではありません。", "Kept confidential by the statistic. It is not zero."
        ),
    ),
    (
        "NO / IE",
        book.NUMBER,
        Label(
            "NOは該当する活動がないこと、IEは他の項目に含まれていることを表します。合計には何も加えません。",
            "Not occurring, or included elsewhere. Neither adds anything to a sum.",
        ),
    ),
    (
        "※",
        book.NUMBER,
        Label(
            "作成の時点で、秘匿値を0として計算に使っている値です。",
            "When the file was made, this counted a confidential value as zero.",
        ),
    ),
    (book.NOTHING, book.NUMBER, Label("その年度には使わない欄です。", "Not used in that year.")),
)
LIMITS = (
    Label(
        "数式は、まず使うセルがすべて数値かをCOUNTで確かめ、そのあとに計算します。空欄を0として計算しないためです。マクロは使っていません。",
        "Each formula first checks with COUNT that its cells hold numbers, so a blank is never zero. "
        "There are no macros.",
    ),
    Label(
        "どの手法を使うか、どの年度の値で補うか、計画の対象とする部門、入力値どうしの矛盾の点検は、作成した時点の判断のままです。"
        "このブックで書き換えた値はKuikiには反映されません。正式に直すときはKuikiで入力し、作り直してください。",
        "Which method applies, which year's value fills a gap, which sectors a plan covers and the checks between "
        "inputs stay as they were when the file was made. Changes here do not reach Kuiki: to make one official, "
        "enter it there and export again.",
    ),
)


def add_cover(target: Book) -> Sheet:
    sheet = Sheet(target, Label("表紙", "Cover"), [26, 78])
    sheet.is_portrait, sheet.repeats_header = True, False
    return sheet


def write_cover(sheet: Sheet, facts: Sequence[tuple[Label, object]], warnings: Sequence[Label]) -> None:
    """After the other sheets, which it lists."""

    def heading(text: Label) -> None:
        sheet.band(sheet.last_row + 2, text)

    sheet.put(0, 0, sheet.book.title, {**book.TITLE, "font_size": 16, "text_wrap": True}, 1)
    for warning in warnings:
        sheet.paragraph(sheet.last_row + 1, warning, book.WARNING)
    heading(Label("このブックについて", "About this workbook"))
    for row, (name, text) in enumerate(facts, sheet.last_row + 1):
        sheet.put(row, 0, name)
        sheet.put(row, 1, text)
    heading(Label("読み方", "How to read it"))
    for row, (sample, style, meaning) in enumerate(LEGEND, sheet.last_row + 1):
        sheet.put(row, 0, sample, {**style, "align": "center"})
        sheet.put(row, 1, meaning)
    for limit in LIMITS:
        sheet.paragraph(sheet.last_row + 1, limit)
    heading(Label("シートの一覧", "Sheets"))
    link = sheet.book.format({**book.TEXT, "font_color": "#0563C1", "underline": 1})
    for row, other in enumerate(sheet.book.sheets[1:], sheet.last_row + 1):
        sheet.put(row, 0, other.name)
        sheet.worksheet.write_url(row, 0, f"internal:{other.at(0, 0).seen_from(sheet.name)}", link, other.name)
        sheet.put(row, 1, other.purpose)
