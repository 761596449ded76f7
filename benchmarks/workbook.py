"""Recomputing one municipality, beside LibreOffice recalculating the workbook exported for it.

LibreOffice's start-up is the time that it takes over an empty workbook, and is shown apart. What is left is reading,
recalculating and saving. Its bare recalculation is that less the same work on a file whose stored results it trusts.
"""

import io
import shutil
import sys
from pathlib import Path

import xlsxwriter
from country import CITY, STATISTICS
from measure import DATA, ROOT, Cost, Table, call, kuiki, program, scratch, start_django

TRIES = 3
# Each call converts this many copies, so that the work stands out from the start-up.
COPIES = 5


def libreoffice(content: bytes, folder: Path, copies: int = 1) -> float:
    paths = [folder / f"{number}.xlsx" for number in range(copies)]
    for path in paths:
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "csv", "--outdir", folder / "out", *paths]
    return min(program(*command) for _ in range(TRIES)).seconds


def empty_workbook() -> bytes:
    file = io.BytesIO()
    xlsxwriter.Workbook(file, {"in_memory": True}).close()
    return file.getvalue()


def compare(folder: Path, our_start_up: Cost, start_up: float) -> None:
    from kuiki.areas.models import Area
    from kuiki.inventory import runs
    from kuiki.plans.drafts import new_draft
    from kuiki.plans.reports.workbook.export import workbook_of
    from support.libreoffice import parts_of, without_results

    area = Area.objects.get(code=CITY)
    plan = new_draft(area)  # unsaved, so the workbook has the inventory alone
    content = workbook_of(plan)
    ours, export = call(lambda: runs.preview(area)), call(lambda: workbook_of(plan), TRIES)
    whole, trusting = (
        (libreoffice(each, folder, COPIES) - start_up) / COPIES for each in (without_results(content), content)
    )
    formulas = sum(part.count("<f>") for part in parts_of(content).values())
    table = Table("workbook", f"札幌市, {len(plan.run.years)} years, {formulas:,} formulas", "Kuiki", "LibreOffice")
    table.add("Start-up", Cost(our_start_up.seconds), Cost(start_up))
    table.add("Reading the database, or the workbook, and recomputing", ours, Cost(whole))
    table.add("Of which LibreOffice's recalculation", "", Cost(max(whole - trusting, 0)))
    table.add("Exporting the workbook", export, "")


def main() -> None:
    if not shutil.which("soffice"):
        sys.exit("LibreOffice is not installed.")
    sys.path.insert(0, str(ROOT / "tests"))
    with scratch() as data, scratch() as folder:
        kuiki(data, "setup")
        # Without the Ministry's results, so that the standard method is the one in force.
        kuiki(data, "load", *(DATA / name for name in STATISTICS))
        our_start_up = min(kuiki(data, "methods") for _ in range(TRIES))
        start_django(data)
        compare(folder, our_start_up, libreoffice(empty_workbook(), folder))


if __name__ == "__main__":
    main()
