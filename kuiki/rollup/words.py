"""The ids of a roll-up in words, for its pages and its files alike."""

from collections.abc import Iterable, Iterator, Mapping

from kuiki.factors.gases import GASES
from kuiki.formulas.display import format_number
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS
from kuiki.labels import Label
from kuiki.plans.methods.basis import sector_names
from kuiki.rollup.snapshots import Json

SOURCES = {
    "submitted": Label("提出値", "Own submission"),
    "ministry": Label("環境省の公表値", "The Ministry's"),
    "missing": Label("値なし", "Missing"),
}
COVERAGE = Label(
    "{municipalities:,}市区町村のうち{covered:,}（提出値{submitted:,}、環境省の公表値{ministry:,}、値なし{missing:,}）",
    "{covered:,} of {municipalities:,} municipalities ({submitted:,} submitted, {ministry:,} the Ministry's, "
    "{missing:,} missing)",
)
LACKS = Label("値のない部門：{sectors}", "No figure for: {sectors}")
ADDS = Label("環境省の10部門の他に{count}部門・分野を含む", "Covers {count} beyond the Ministry's ten sectors")
CONFIDENTIAL = Label("秘匿の分を含まない：{sectors}", "Leaves out what is confidential in: {sectors}")
OTHER_BASE_YEAR = Label("団体の基準年度は{year}年度", "Its own base year is FY{year}")
CONVERTED = Label("{source}からガス別の質量で換算", "Converted from {source} through the mass of each gas")
REFUSED = Label(
    "{sector}の{gas}（{gwp_set}で{tonnes} t-CO₂e）は、種類別の質量がなく換算できないため除外",
    "{gas} of {sector} ({tonnes} t-CO₂e under {gwp_set}) left out: with no mass by species it cannot be converted",
)
OTHER_SOURCE = Label("増減は、基準年度の{source}との比較", "The change is against another source: {source}")
COMMON_SECTORS = Label("増減は、両年度に値のある部門・ガスで計算", "The change is over what both years cover")


def method_label(sector: str, method: str) -> Label:
    return METHODS[sector][method].label if method in METHODS[sector] else Label.plain(method)


def methods_used(sector: str, counts: Mapping[str, int]) -> Label:
    named = Label("{name}（{count:,}）", "{name} ({count:,})")
    by_use = sorted(counts.items(), key=lambda pair: -pair[1])
    return Label.join([named.format(name=method_label(sector, method), count=count) for method, count in by_use])


def joined(labels: Iterable[Label]) -> Label:
    return Label.join(list(labels), "。", ". ")


def remarks(row: Json, report: Json) -> Iterator[Label]:
    """What sets one municipality's figure apart from the others."""
    code, sectors = row["code"], row["sectors_t_co2e"]
    if row["source"] != "missing":
        if lacking := [sector for sector in STANDARD_SECTORS if sector not in sectors]:
            yield LACKS.format(sectors=sector_names(lacking))
        if more := [each for each in sectors if each not in STANDARD_SECTORS and SECTORS[each].kind != "sink"]:
            yield ADDS.format(count=len(more))
    if code in report["confidential"]:
        yield CONFIDENTIAL.format(sectors=sector_names(report["confidential"][code]))
    if code in report["other_base_years"]:
        yield OTHER_BASE_YEAR.format(year=report["other_base_years"][code])
    if code in report["converted"]:
        yield CONVERTED.format(source=report["converted"][code])
    for entry in (entry for entry in report["refused"] if entry["code"] == code):
        what = {"sector": SECTORS[entry["sector"]].label, "gas": GASES[entry["gas"]].label}
        yield REFUSED.format(**what, gwp_set=entry["gwp_set"], tonnes=format_number(entry["t_co2e"]))
    if row["change"] is not None:
        if row["base_source"] != row["source"]:
            yield OTHER_SOURCE.format(source=SOURCES[row["base_source"]])
        if not row["same_coverage"]:
            yield COMMON_SECTORS
