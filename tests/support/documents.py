"""Plans to write about, and Word files read back."""

import io
import shutil
import subprocess
import zipfile
from dataclasses import replace
from datetime import date

import docx
import pytest
from docx.oxml.ns import qn

from kuiki.inventory import observations, runs
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value
from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import Measure

AWKWARD_NAMES = ["=1+1", "<b>太字</b> & {x}", r"$\frac$ と $5", "_下線"]


def entered(number, name, effect=10, sector="residential", **more):
    return Measure(f"m{number}", sector, "entered", name=name, effect=effect, source="内部の試算", **more)


def drafted(area, **choices):
    return drafts.change(drafts.new_draft(area), lambda chosen: replace(chosen, **choices), None)


def adopted(area, name="", **choices):
    return adoption.adopt(drafted(area, **choices), date(2023, 3, 24), name=name)


def power_stations(area, by_year):
    """Confidential returns in tonnes by year and name, which make up the energy conversion sector."""
    rows = [
        Value(area.code, "facility_emissions", year, f"{name}/3311/energy_co2", tonnes, "", "t-CO2", f"{name}の報告書")
        for year, stations in by_year.items()
        for name, tonnes in stations.items()
    ]
    observations.save(rows, area)
    change_settings(area, methods={"energy_conversion": "facilities"})
    runs.compute([area.code])


def opened(content):
    return docx.Document(io.BytesIO(content))


def text_of(content):
    """Every paragraph of the body, those in tables too, a line each."""
    body = opened(content).element.body
    return "\n".join("".join(piece.text or "" for piece in line.iter(qn("w:t"))) for line in body.iter(qn("w:p")))


def rows_of(content):
    return [[cell.text for cell in row.cells] for table in opened(content).tables for row in table.rows]


def xml_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))


def printed(documents, folder):
    """The text of each page as LibreOffice lays it out, without spaces."""
    office, reader = (
        shutil.which(name) or pytest.skip(f"{name} is not installed.") for name in ("soffice", "pdftotext")
    )
    paths = [folder / f"{name}.docx" for name in documents]
    for path, content in zip(paths, documents.values(), strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    texts = (subprocess.check_output([reader, "-layout", path.with_suffix(".pdf"), "-"]).decode() for path in paths)
    return {name: text.replace(" ", "").split("\f")[:-1] for name, text in zip(documents, texts, strict=True)}
