"""What is generated from the source is up to date with it."""

import io
import tomllib

from django.core.management import call_command
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from support.processes import ROOT


def test_every_change_to_a_model_has_its_migration(db):
    said = io.StringIO()
    call_command("makemigrations", "--dry-run", stdout=said, interactive=False)
    assert said.getvalue() == "No changes detected\n"


def test_every_dependency_is_pinned_to_a_version_that_is_allowed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    lines = [*project["project"]["dependencies"], *project["build-system"]["requires"]]
    lines += [line for extra in project["project"]["optional-dependencies"].values() for line in extra]
    pins = [line.split("==") for line in (ROOT / "constraints.txt").read_text("utf-8").splitlines()]
    pinned = {canonicalize_name(name): version for name, version in pins}

    def is_pinned(wanted):
        version = pinned.get(canonicalize_name(wanted.name))
        return version is not None and wanted.specifier.contains(version, prereleases=True)

    assert [line for line in lines if not is_pinned(Requirement(line))] == [], "Run `make constraints`"
