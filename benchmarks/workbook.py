"""Recomputing one municipality, beside LibreOffice recalculating the workbook exported for it.

LibreOffice's start-up is the time that it takes over an empty workbook, and is shown apart. What is left is reading,
recalculating and saving. Its bare recalculation is that less the same work on a file whose stored results it trusts.
"""

import io
import shutil
import sys
from pathlib import Path

import xlsxwriter
from measure import DATA, ROOT, Cost, call, kuiki, program, scratch, start_django

AREAS = {"01100": "札幌市"}
INPUTS = ("areas", "resident-register", "energy-balance", "incinerators", "ssdse", "activity")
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


def compare(code: str, folder: Path, start_up: float) -> None:
    from kuiki.areas.models import Area
    from kuiki.inventory import runs
    from kuiki.plans.drafts import new_draft
    from kuiki.plans.reports.workbook.export import workbook_of
    from support.libreoffice import parts_of, without_results

    area = Area.objects.get(code=code)
    plan = new_draft(area)  # unsaved, so the workbook has the inventory alone
    content = workbook_of(plan)
    ours, export = call(lambda: runs.preview(area)), call(lambda: workbook_of(plan), TRIES)
    whole, trusting = (
        (libreoffice(each, folder, COPIES) - start_up) / COPIES for each in (without_results(content), content)
    )
    formulas = sum(part.count("<f>") for part in parts_of(content).values())
    print(f"{AREAS[code]}, {len(plan.run.years)} years, {formulas:,} formulas (exported in {export.seconds:.2f} s)")
    print(f"  Kuiki reads the database and recomputes: {ours.seconds:.3f} s")
    print(f"  LibreOffice opens and recalculates: {whole:.3f} s, {whole / ours.seconds:.1f} times Kuiki's")
    print(f"  of which recalculation alone: {max(whole - trusting, 0):.3f} s")


def main() -> None:
    if not shutil.which("soffice"):
        sys.exit("LibreOffice is not installed.")
    sys.path.insert(0, str(ROOT / "tests"))
    with scratch() as data, scratch() as folder:
        kuiki(data, "setup", "--sample")
        # Without the Ministry's results, so that the standard method is the one in force.
        kuiki(data, "load", *(DATA / name for name in INPUTS))
        start_up = libreoffice(empty_workbook(), folder)
        ours: Cost = min(kuiki(data, "methods") for _ in range(TRIES))
        print(f"Start-up: Kuiki {ours.seconds:.2f} s, LibreOffice {start_up:.2f} s")
        start_django(data)
        for code in AREAS:
            compare(code, folder, start_up)


if __name__ == "__main__":
    main()
