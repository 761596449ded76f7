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
    needs_adopted_plan: bool = False


_AS_ADOPTED = Label(
    "作業中の改定案ではなく、策定した時点の数値で作ります。",
    "From the figures as they were adopted, and not those of the draft in hand.",
)
FORMATS = {
    entry.id: entry
    for entry in (
        Format(
            "docx",
            "docx",
            "kuiki.plans.reports.document.export.build",
            Label("計画書の原稿", "Draft of the plan"),
            Label(
                "区域施策編のうち数値に関する章を、図表と文章にしたWordファイルです。黄色の欄を記入して仕上げます。"
                "計画がまだない場合は、現況推計だけを収めます。",
                "The numerical chapters as a Word file, always in Japanese. Fill in the yellow blanks to finish it. "
                "With no plan, it has the inventory alone.",
            ),
        ),
        Format(
            "docx-summary",
            "docx",
            "kuiki.plans.reports.document.export.build_summary",
            Label("概要版", "Summary"),
            Label(
                "現状・目標・対策をA4の1枚にまとめます。", "Emissions, targets and measures on one page, in Japanese."
            ),
        ),
        Format(
            "docx-progress",
            "docx",
            "kuiki.plans.reports.document.export.build_progress",
            Label("進捗状況報告書", "Progress report"),
            Label(
                "最新の排出量と対策指標を、策定済みの計画と比べる毎年の報告書です。",
                "The yearly report of the newest emissions and indicators against the adopted plan, in Japanese.",
            ),
            needs_adopted_plan=True,
        ),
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
        Format(
            "docx-adopted",
            "docx",
            "kuiki.plans.reports.document.export.build_adopted",
            Label("計画書（策定済みの計画）", "Document of the adopted plan"),
            _AS_ADOPTED,
            is_of_adopted_plan=True,
        ),
        Format(
            "docx-summary-adopted",
            "docx",
            "kuiki.plans.reports.document.export.build_adopted_summary",
            Label("概要版（策定済みの計画）", "Summary of the adopted plan"),
            _AS_ADOPTED,
            is_of_adopted_plan=True,
        ),
    )
}
