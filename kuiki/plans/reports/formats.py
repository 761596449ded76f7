"""The kinds of file. One line here puts a format on the download page and into `kuiki export`."""

from dataclasses import dataclass

from kuiki.labels import Label

CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}


@dataclass(frozen=True)
class Format:
    id: str
    suffix: str
    # The dotted path of `function(area) -> bytes`, so that its libraries load only when a file is made.
    # It writes in the language in force, and raises UserError if the area has too little for it.
    builder: str
    label: Label
    description: Label
    # Offered on the page only while a draft hides the adopted plan from the other formats.
    is_of_adopted_plan: bool = False


FORMATS = {
    entry.id: entry
    for entry in (
        Format(
            "xlsx",
            "xlsx",
            "kuiki.plans.reports.workbook.export.build",
            Label("算定ブック", "Workbook"),
            Label(
                "入力値と係数から結果までを、すべて数式でたどれるExcelファイルです。監査や引継ぎに使えます。",
                "An Excel file in which every result is a formula over the inputs and factors, for an audit or a "
                "successor.",
            ),
        ),
        Format(
            "xlsx-adopted",
            "xlsx",
            "kuiki.plans.reports.workbook.export.build_adopted",
            Label("算定ブック（策定済みの計画）", "Workbook of the adopted plan"),
            Label(
                "作業中の改定案ではなく、策定した時点の数値と計算をそのまま収めます。",
                "The figures and formulas as they were adopted, and not those of the draft in hand.",
            ),
            is_of_adopted_plan=True,
        ),
    )
}
