"""What a check has found, and what staff can do about it."""

from dataclasses import dataclass

from kuiki.labels import Label

CHECKS = {
    "facilities": Label("1～2事業所だけの値", "A figure from one or two facilities"),
    "above_whole": Label("部分が全体を超えている値", "A part above its whole"),
    "supply": Label(
        "電気・都市ガス・熱の係数の桁と事業者名", "The size and supplier of an electricity, gas or heat factor"
    ),
    "gap": Label("時系列の欠け", "A gap in a series"),
    "method": Label("年度による推計手法の違い", "A method that changes between years"),
    "break": Label("統計の定義の変更", "A break in a statistic's definition"),
    "secret": Label("0として扱った秘匿値", "A confidential value counted as zero"),
    "held": Label("他の年度の値で代用した係数", "A factor held from another year"),
}


@dataclass(frozen=True)
class Finding:
    check: str  # a key of CHECKS
    text: Label
    advice: Label
    sector: str = ""  # whose page helps; with none, the Data page does
    year: int | None = None  # of the figure whose explanation shows the matter
    method: str = ""  # where that figure is one method's, and not the one in force
    is_warning: bool = True  # False for what only needs a footnote in the plan
