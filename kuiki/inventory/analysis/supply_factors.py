"""Checks on the factors for electricity, city gas and heat that staff have entered or loaded."""

from collections.abc import Iterator

from kuiki.formulas import conversion, parse_unit
from kuiki.formulas.display import format_significant
from kuiki.inventory.analysis.findings import Finding
from kuiki.inventory.analysis.study import Study, year_names
from kuiki.inventory.methods.carriers.suppliers import (
    AREA_FACTOR,
    SUPPLIER_FACTOR,
    suppliers_without_factors,
    usual_factor,
)
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.dataset import Row
from kuiki.labels import Label

# A supplier of mostly renewable power may be at a tenth of the usual factor; a slip of the unit is a thousandth.
_TOO_SMALL, _TOO_LARGE = 0.01, 10
_UNUSUAL = Label(
    "{years}：{name}の {value} {unit} は、係数一覧にある同じ種類の値と桁が違います。",
    "{years}: {name} is {value} {unit}, which is of another order than the library's factors of this kind.",
)
_CHECK_UNIT = Label(
    "出典の単位を確かめてください。電気の公表値は t-CO₂/kWh 単位です（0.000453 t-CO₂/kWh ＝ 0.453 kg-CO₂/kWh）。",
    "Check the unit in the source. Electricity factors are published in t-CO₂/kWh (0.000453 is 0.453 kg-CO₂/kWh).",
)
_UNKNOWN = Label(
    "供給割合を入力した「{names}」の係数がないため、区域の排出係数か代替値を使います。",
    "A share is entered for “{names}”, which has no factor, so the area's factor or the default is used.",
)
_ENTER = Label(
    "係数一覧と同じ名称か登録番号にするか、「供給事業者別の排出係数」に入力してください。「その他」などはこのままで構いません。",
    "Use the name or registration number in the library, or enter the supplier's factor. Leave “Others” as it is.",
)


def _is_unusual(study: Study, indicator: Indicator, row: Row) -> bool:
    usual, unit = usual_factor(study.data.factors.edition, indicator.split(row.breakdown)[0], row.year)
    if not (row.value and usual and parse_unit(row.unit or unit).converts_to(unit)):
        return False
    return not _TOO_SMALL < row.value * conversion(row.unit or unit, unit) / usual < _TOO_LARGE


def doubtful_factors(study: Study) -> Iterator[Finding]:
    data = study.data
    for indicator in (AREA_FACTOR, SUPPLIER_FACTOR):
        unusual: dict[str, list[Row]] = {}
        for row in data.figures.rows(indicator, data.areas):
            if _is_unusual(study, indicator, row):
                unusual.setdefault(row.breakdown, []).append(row)
        for breakdown, rows in unusual.items():
            text = _UNUSUAL.format(
                years=year_names(sorted(row.year for row in rows)),
                name=indicator.label_of(breakdown),
                value=format_significant(rows[-1].value),
                unit=parse_unit(rows[-1].unit).label,
            )
            yield Finding("supply", text, _CHECK_UNIT)
    if unknown := dict.fromkeys(supplier.label for supplier in suppliers_without_factors(data)):
        yield Finding("supply", _UNKNOWN.format(names=Label.join(list(unknown))), _ENTER, is_warning=False)
