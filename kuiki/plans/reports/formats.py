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
    )
}
