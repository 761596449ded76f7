import io
import json
import re
import sqlite3
import stat
import subprocess
import sys
import threading
from contextlib import closing
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction

from kuiki.areas.models import Area, CodeChange, Event
from kuiki.config.backups import saving, tables
from kuiki.config.backups.archive import checked
from kuiki.factors.models import Factor
from kuiki.formulas.explanation import describe
from kuiki.formulas.steps import Explainer
from kuiki.inventory import observations
from kuiki.inventory.models import Revision, StoredFile
from kuiki.jobs.models import Job
from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan
from support.fingerprint import fingerprint
from support.processes import fresh_environment
from support.released_backup import FOLDER, stored_figures
from support.town import value

JSON = re.compile(r"[\[{]")
RELEASED = sorted(FOLDER.glob("*.zip"))


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    settings.MEDIA_ROOT = settings.DATA_DIR / "files"
    settings.MEDIA_ROOT.mkdir(parents=True)


def command(*arguments):
    said = io.StringIO()
    call_command(*map(str, arguments), stdout=said, stderr=said)
    return said.getvalue()


def contents(path):
    with checked(path) as archive:
        return {
            table.name: [dict(zip(table.columns, row, strict=True)) for rows in archive.batches(table) for row in rows]
            for table in archive.manifest.tables
        }


def rewritten(path, change):
    """`change` gets the manifest and the other members, by name."""
    with ZipFile(path) as file:
        members = {name: file.read(name) for name in file.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with ZipFile(path, "w") as file:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            file.writestr(name, content)


@pytest.fixture
def backup(transactional_db, sapporo, tmp_path):
    """Of 札幌市 alone; 函館市 is added afterwards."""
    command("backup", tmp_path / "backup.zip")
    Area.objects.create(code="01202", name="函館市", parent_id="01")
    return tmp_path / "backup.zip"


def test_restore_brings_back_every_row_and_file_and_sets_the_present_aside(
    transactional_db, installed, editor, sapporo, client, settings, tmp_path
):
    client.force_login(editor)
    awkward = value("population", 0.1 + 0.2, "person", source='tab\t line\n \\N "札幌" \u2028')
    observations.save([awkward], sapporo, user=editor, file_name="a.csv", content=bytes(range(256)))
    (settings.MEDIA_ROOT / "kept.txt").write_text("kept")
    job = Job.objects.create(kind="compute", params={"areas": ["01100"]}, fingerprint="x")
    saving.back_up(path := tmp_path / "backup.zip")
    before = contents(path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert "django_session" not in before

    observations.save([value("households", 5, "household")], sapporo)
    (settings.MEDIA_ROOT / "kept.txt").rename(settings.MEDIA_ROOT / "later.txt")
    assert "set aside" in command("restore", path)

    saving.back_up(path)
    after = contents(path)
    # Setup adds an administrator, the log tells of the restore, and the job is no longer waiting.
    differing = {"auth_user", "areas_membership", "areas_event", "jobs_job"}
    assert {name for name in before if before[name] != after[name]} == differing
    assert [row.value for row in observations.stored_values(observations.own_rows("01100"))] == [awkward]
    assert bytes(StoredFile.objects.get().content) == bytes(range(256))
    assert User.objects.get(pk=editor.pk).check_password("password")
    assert [each.name for each in settings.MEDIA_ROOT.iterdir()] == ["kept.txt"]
    assert Job.objects.get(pk=job.pk).state == "failed"
    assert Event.objects.filter(text_en__startswith="Restored the backup").exists()
    (aside,) = (settings.DATA_DIR / "backups").iterdir()
    assert len(contents(aside)["inventory_observation"]) == 2

    assert observations.save([value("households", 6, "household")], sapporo).pk == Revision.objects.first().pk + 1
    with pytest.raises(DatabaseError, match="published"), transaction.atomic():
        connection.cursor().execute("DELETE FROM factors_factor")


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(transactional_db, prefectures, tmp_path, monkeypatch):
    def write():
        CodeChange.objects.create(old_code="T", new_code="T")
        connection.close()

    def write_meanwhile(name, real=tables.column_types):
        if name == "areas_codechange":
            (writer := threading.Thread(target=write)).start()
            writer.join(20)
            assert not writer.is_alive()
        return real(name)

    monkeypatch.setattr(tables, "column_types", write_meanwhile)
    saving.back_up(tmp_path / "backup.zip")
    assert len(contents(tmp_path / "backup.zip")["areas_codechange"]) == CodeChange.objects.count() - 1


def test_a_backup_of_an_earlier_schema_is_migrated_forward(backup):
    def before_the_audit_log(manifest, members):
        manifest["migrations"] = [
            each for each in manifest["migrations"] if each[0] != "areas" or each[1] == "0001_initial"
        ]
        manifest["tables"] = [table for table in manifest["tables"] if table["name"] != "areas_event"]

    rewritten(backup, before_the_audit_log)
    command("restore", backup)
    assert list(Area.objects.filter(kind="municipality").values_list("name", flat=True)) == ["札幌市"]
    assert Event.objects.filter(topic="system").count() == 1


def test_a_bad_backup_is_refused_with_a_sentence_and_changes_nothing(backup, installed):
    def orphan(manifest, members):
        members["tables/areas_area.jsonl"] = members["tables/areas_area.jsonl"].replace(b'["01",', b'["77",')

    whole, factors = backup.read_bytes(), Factor.objects.count()
    with ZipFile(backup) as file:
        middle = file.getinfo("tables/areas_area.jsonl").header_offset + 500
    for spoil, sentence in [
        (backup.unlink, "does not exist"),
        (lambda: backup.write_text("area,year"), "not a Kuiki backup"),
        (lambda: backup.write_bytes(whole[:-100]), "is damaged"),
        (lambda: backup.write_bytes(whole[:middle] + b"????" + whole[middle + 4 :]), "is damaged"),
        (lambda: rewritten(backup, lambda _, members: members.pop("tables/areas_area.jsonl")), "is damaged"),
        (lambda: rewritten(backup, lambda manifest, _: manifest.update(format=2)), "newer Kuiki"),
        (lambda: rewritten(backup, lambda manifest, _: manifest["migrations"].append(["plans", "0999"])), "newer"),
        (lambda: rewritten(backup, orphan), "The database refused"),
    ]:
        backup.write_bytes(whole)
        spoil()
        with pytest.raises(CommandError, match=sentence):
            command("restore", backup)
        assert (Area.objects.filter(code="01202").exists(), Factor.objects.count()) == (True, factors)


def test_on_a_terminal_restore_asks_first(backup, monkeypatch):
    monkeypatch.setattr(sys, "stdin", type("Terminal", (io.StringIO,), {"isatty": lambda self: True})("\n"))
    with pytest.raises(CommandError, match="Nothing was changed"):
        command("restore", backup)
    assert Area.objects.filter(code="01202").exists()


def test_a_backup_replaces_only_a_backup(backup):
    command("backup", backup)
    assert "01202" in [row["code"] for row in contents(backup)["areas_area"]]
    backup.write_text("minutes of the council")
    for path, sentence in [(backup, "Give another file name"), (backup.parent / "no" / "b.zip", "does not exist")]:
        with pytest.raises(CommandError, match=sentence):
            command("backup", path)
    assert backup.read_text() == "minutes of the council"


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_every_released_backup_opens_with_its_figures_and_explanations(transactional_db, client, path):
    held = contents(path)
    assert {user["password"] for user in held["auth_user"]} == {"!"}
    assert not held["knox_authtoken"]

    assert "Password:" in command("restore", path)
    assert stored_figures() == json.loads(path.with_suffix(".json").read_text())
    client.force_login(User.objects.latest("pk"))
    assert Plan.objects.in_force().count() >= 2
    for plan in Plan.objects.in_force():
        figure = evaluate(plan).figure("targets.emissions")
        for place, tonnes, _ in figure.cells():
            step = figure.step(Explainer(), **place)
            assert step.value == tonnes
            assert describe(step)
        for page in ("plan", "inventory"):
            assert client.get(f"/areas/{plan.area_id}/{page}/").status_code == 200


def on_sqlite(folder, *arguments):
    run = [sys.executable, "-m", *map(str, arguments)]
    ended = subprocess.run(run, env=fresh_environment(folder), stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout + ended.stderr


@pytest.mark.parametrize("present", [None, b"not a database" * 1000], ids=["empty", "damaged"])
def test_a_backup_is_restored_into_an_empty_folder_and_over_a_damaged_sqlite_file(backup, tmp_path, present):
    """Where the tests run on PostgreSQL, this is the way back from it."""
    (folder := tmp_path / "other").mkdir()
    if present:
        (folder / "kuiki.sqlite3").write_bytes(present)
    on_sqlite(folder, "kuiki", "restore", backup)
    assert [aside.read_bytes() for aside in folder.glob("backups/*")] == ([present] if present else [])
    with closing(sqlite3.connect(folder / "kuiki.sqlite3")) as database:
        assert database.execute("SELECT name FROM areas_area WHERE kind = 'municipality'").fetchall() == [("札幌市",)]


@pytest.mark.services
def test_every_figure_and_explanation_is_the_same_from_sqlite_to_postgresql_and_back(transactional_db, tmp_path):
    folder, there, back = tmp_path / "sqlite", tmp_path / "there.zip", tmp_path / "back.zip"
    on_sqlite(folder, "kuiki", "restore", RELEASED[-1])
    on_sqlite(folder, "kuiki", "backup", there)
    expected = json.loads(on_sqlite(folder, "support.fingerprint"))
    assert any(name.endswith("adopted") for name in expected)

    command("restore", there)
    assert connection.vendor == "postgresql"
    assert fingerprint() == expected

    def plain(rows):
        """PostgreSQL spaces and orders JSON in its own way."""
        return [
            {
                name: json.loads(cell) if isinstance(cell, str) and JSON.match(cell) else cell
                for name, cell in row.items()
            }
            for row in rows
        ]

    saving.back_up(back)
    before, after = contents(there), contents(back)
    assert {name for name in before if plain(before[name]) != plain(after[name])} == {"areas_event"}
