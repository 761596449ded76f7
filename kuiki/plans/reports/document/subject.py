"""What a document is about: one area's inventory and, if it has one, its plan."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby

from kuiki.areas.models import Kind
from kuiki.formulas import Step
from kuiki.formulas.keys import STATUS_LABELS
from kuiki.inventory import runs
from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label, UserError
from kuiki.plans.evaluation import evaluate, workings
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.scope import NO_INVENTORY
from kuiki.plans.models import Plan
from kuiki.plans.reports import secrecy
from kuiki.plans.reports.document import words
from kuiki.plans.reports.document.paper import Paper

PLAN_TITLE = "地球温暖化対策実行計画（区域施策編）"
SECRET_MARK = "†"
SAMPLE = "【架空のサンプル】区域も数値も実在しません。"


class Subject:
    """Figures come from the plan's outcome, so an adopted plan's are the frozen ones."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.area, self.outcome = plan, plan.area, evaluate(plan)
        self.record = (self.outcome if "record" in self.outcome else workings(plan).outcome)["record"]
        self.summary = Summary(self._figures())
        estimated = [year for year in self.summary.years if self.summary.amount(year).value is not None]
        if not estimated:
            raise UserError(NO_INVENTORY)
        facts, self.base_year = self.outcome["inventory"].facts, self.outcome.choices.base_year
        self.has_plan = bool(plan.pk and facts)
        self.current_year: int = facts.get("current_year") or self.record.facts["current_year"]
        # With no figures for the base year, there is the current year and nothing to compare it with.
        self.first_year = self.base_year if facts else self.current_year
        self.years = [year for year in self.summary.years if self.first_year <= year <= self.current_year]
        self.sectors: list[str] = facts.get("sectors") or [
            sector for sector in self.summary.sectors if self.tonnes(self.current_year, [sector]) is not None
        ]
        self.left_out = [sector for sector in self.summary.sectors if sector not in self.sectors]
        self.scale = words.Scale.fitting(self.tonnes(self.first_year) or 0)
        self.cited: list[Step] = []  # further numbers that chapters show, whose sources the appendix lists
        self.secret = secrecy.identifying(runs.evaluation_of(plan.run))

    def _figures(self) -> Iterator[Figure]:
        """A figure's `method` is its Japanese name, which is what the record keeps."""
        facts = self.record.facts
        for sector, gas, years in facts["parts"]:
            quantity = self.record[f"{sector}/{gas}"].quantity
            for year in years:
                method = facts["methods"][sector][facts["years"].index(year)][0]
                value, status = quantity.at(year=year), quantity.status(year=year)
                yield Figure(self.area.code, year, sector, gas, method, None, value, status)

    @property
    def compares(self) -> bool:
        return self.first_year < self.current_year

    @property
    def we(self) -> str:
        """本市, 本町 and so on."""
        ending = self.area.name[-1]
        return (
            f"本{ending}" if ending in ("都道府県" if self.area.kind == Kind.PREFECTURE else "市区町村") else "本区域"
        )

    @property
    def title(self) -> str:
        if not self.has_plan:
            return f"{self.area.name}の温室効果ガス排出量"
        # A draft's name is that of a scenario, such as "案B".
        return (not self.plan.is_draft and self.plan.name) or f"{self.area.name}{PLAN_TITLE}"

    @property
    def standing(self) -> str:
        if not self.has_plan:
            return f"{words.year(self.current_year)}の現況推計"
        if self.plan.adopted_on is None:
            return f"（案：{self.plan.name}）" if self.plan.name else "（案）"
        return f"{words.day(self.plan.adopted_on)}{'策定' if self.plan.number == 1 else '改定'}"

    def paper(self, title: str, *, brief: bool = False) -> Paper:
        marks = SAMPLE * self.area.is_sample + "【取扱注意】公表前に要確認" * bool(self.secret)
        return Paper(title, self.area.name, marks, brief=brief)

    def section(self, name: str) -> Section:
        """Empty for a plan adopted before the section existed."""
        return self.outcome[name] if name in self.outcome else Section()

    def warnings(self, *sections: str) -> list[Label]:
        return [each.text for name in sections for each in self.section(name).notices if each.level != "note"]

    def amount(self, year: int, sectors: Iterable[str] | None = None) -> Amount:
        return self.summary.amount(year, self.sectors if sectors is None else sectors)

    def tonnes(self, year: int, sectors: Iterable[str] | None = None) -> float | None:
        return self.amount(year, sectors).value

    def cell(self, amount: Amount, scale: words.Scale | None = None) -> str:
        """The figure, marked if it leaves something out; else why there is none."""
        if amount.value is None or amount.status in ("NO", "IE", "NE"):
            return STATUS_LABELS[amount.status].ja
        return ("※" if amount.left_out or amount.status == "C" else "") + (scale or self.scale).cell(amount.value)

    def name(self, sector: str) -> str:
        return SECTORS[sector].label.ja + SECRET_MARK * (sector in self.secret)

    def outline(self, sectors: Sequence[str] | None = None) -> Iterator[tuple[str, list[str], str]]:
        """The name, sectors and kind of each row of a table by sector, down to the total."""
        sectors = self.sectors if sectors is None else sectors
        for group, members in groupby(sectors, lambda sector: SECTORS[sector].group):
            parts = list(members)
            if len(parts) > 1:
                yield group.label.ja, parts, "subtotal"
            yield from ((self.name(sector), [sector], "part" if len(parts) > 1 else "subtotal") for sector in parts)
        yield "合計", list(sectors), "total"

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for sector in self.sectors:
            found.setdefault(SECTORS[sector].group.id, []).append(sector)
        return found

    def left_out_note(self, most: int = 99) -> str:
        if not self.left_out:
            return ""
        when = "基準年度と現状年度の一方または両方で" if self.compares else ""
        return f"合計には、{when}推計できていない{words.names(self.left_out, most)}を含みません。"

    def secret_note(self) -> str:
        return f"{SECRET_MARK}は、少数の事業所の値に基づく部門・分野です（公表前に要確認）。" if self.secret else ""

    def flag_secrets(self, paper: Paper) -> None:
        if not self.secret:
            return
        sectors = [sector for sector in SECTORS if sector in self.secret]
        paper.caution(
            f"{words.names(sectors, 3 if paper.is_brief else 99)}には、"
            "2以下（または数が不明）の事業所の値に基づく数値があります。"
            "事業所の同意を得るか、数値を伏せてから公表してください。その行だけを伏せても、小計・合計・割合・図や、"
            "公開ページとの差から逆算できます。"
        )
