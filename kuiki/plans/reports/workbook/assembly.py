"""From a plan's outcome to the bytes of its workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from kuiki.formulas import Explainer
from kuiki.labels import Label, UserError
from kuiki.plans.methods.outcome import Outcome, Section
from kuiki.plans.methods.scope import NO_INVENTORY
from kuiki.plans.reports.workbook.book import Book
from kuiki.plans.reports.workbook.cover import FICTIONAL, HOLDS_SECRETS, add_cover, write_cover
from kuiki.plans.reports.workbook.inventory import InventorySheets
from kuiki.plans.reports.workbook.plan import PlanSheets
from kuiki.plans.reports.workbook.workings import Workings

TITLE = Label("{area} 温室効果ガス排出量 算定ブック", "{area}: greenhouse gas workbook")
SAMPLE_MARK, SECRET_MARK = Label("【架空のサンプル】", "[Fictional sample]"), Label("【取扱注意】", "[Confidential]")


@dataclass(frozen=True)
class Subject:
    """Whose workbook it is."""

    name: Label
    codes: list[str]  # the area's, then those of its prefecture and nation
    is_sample: bool = False
    facts: Sequence[tuple[Label, object]] = ()
    warnings: Sequence[Label] = ()


def assemble(subject: Subject, record: Section, base_year: int, plan: Outcome | None = None) -> bytes:
    """`record` is that section of an outcome. Without `plan`, the workbook has the inventory alone."""
    current_year = (plan["inventory"].facts.get("current_year") if plan else None) or record.facts.get("current_year")
    if not current_year:
        raise UserError(NO_INVENTORY)
    explainer, work = Explainer(), Workings(subject.codes, record.facts["years"])
    inventory = InventorySheets(record, base_year, current_year, explainer, work)
    planned = PlanSheets(plan, explainer, work) if plan else None
    work.lay_out()

    cautions = [(SAMPLE_MARK, FICTIONAL)] * subject.is_sample + [(SECRET_MARK, HOLDS_SECRETS)] * work.is_confidential
    target = Book(str(TITLE.format(area=subject.name)), "".join(str(mark) for mark, _ in cautions))
    cover = add_cover(target)
    inventory.write(target)
    if planned:
        planned.write(target)
    work.write(target)
    write_cover(cover, subject.facts, [*(warning for _, warning in cautions), *subject.warnings])
    return target.close()
