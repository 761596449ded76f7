"""Installs the sample's submissions, a group and a map, so that its prefecture's pages show everything."""

from django.db import transaction

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.models import Revision
from kuiki.inventory.pins import change_settings
from kuiki.inventory.sample.world import CITY, COAST, FARM, FOREST, ISLAND, PORT, SPA, SUBURB, YEARS
from kuiki.plans.drafts import plan_in_force
from kuiki.rollup import groups, submissions
from kuiki.rollup.models import Boundary, Subject, Submission

PEER_GROUPS = {"見本・都市": (CITY, PORT, SUBURB, SPA), "見本・町村": (FARM, COAST, FOREST, ISLAND)}
# Made-up outlines in the open sea, in hundredths of a degree east and north of the origin.
ORIGIN = (150_000, 30_000)
OUTLINES = {
    CITY: (30, 22, 52, 18, 58, 36, 46, 48, 28, 42),
    PORT: (30, 22, 26, 6, 44, 0, 50, 8, 66, 4, 52, 18),
    SUBURB: (52, 18, 66, 4, 82, 14, 78, 34, 58, 36),
    SPA: (58, 36, 78, 34, 90, 52, 72, 68, 56, 62, 46, 48),
    FARM: (28, 42, 46, 48, 56, 62, 30, 64, 10, 50),
    COAST: (26, 6, 30, 22, 28, 42, 10, 50, 0, 32, 12, 24, 8, 10),
    FOREST: (30, 64, 56, 62, 72, 68, 60, 86, 36, 82),
    ISLAND: (92, 4, 100, 0, 106, 8, 98, 14),
}


@transaction.atomic
def install(sample: bool = False) -> None:
    """A sample that has its map stays as its users left it."""
    revision = Revision.objects.filter(kind=Revision.Kind.SAMPLE).first() if sample else None
    if revision is None or Boundary.objects.filter(code=CITY).exists():
        return
    for code, ring in OUTLINES.items():
        points = [ORIGIN[position % 2] + 10 * step for position, step in enumerate(ring)]
        Boundary.objects.create(revision=revision, code=code, rings=[points])
    for name, codes in PEER_GROUPS.items():
        Area.objects.filter(code__in=codes).update(peer_group=name)
    if not Submission.objects.filter(area__is_sample=True).exists():
        _submit(Area.objects.in_bulk(list(OUTLINES)))


def _submit(areas: dict[str, Area]) -> None:
    def send(code: str, subject: str = Subject.INVENTORY, message: str = "") -> Submission:
        return submissions.submit(areas[code], subject, None, message=message, identifiable="send")

    change_settings(areas[COAST], gwp_set="AR4")
    runs.compute([COAST], YEARS)
    for code in (CITY, SUBURB, COAST):
        submissions.accept(send(code), None)
    if plan_in_force(areas[SUBURB]):
        submissions.accept(send(SUBURB, Subject.PLAN), None)
    send(FARM, message="農業分野を加えて推計しました。（架空）")
    submissions.send_back(send(SPA), None, "製造業の値が前年の報告と異なります。ご確認をお願いします。（架空）")
    name, members = "見本西部3町村（架空）", (FARM, COAST, FOREST)
    group = groups.save(areas[FARM], None, name=name, members=members, target_year=2030, target_percent=50)
    submissions.submit(areas[FARM], Subject.INVENTORY, None, group=group, identifiable="send")
