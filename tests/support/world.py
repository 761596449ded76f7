"""One of everything that a route can name, belonging to the municipality 01202."""

from django.contrib.contenttypes.models import ContentType
from django.core.files.uploadedfile import SimpleUploadedFile
from knox.models import AuthToken

from kuiki.areas.models import CodeChange
from kuiki.factors.editions import latest_edition
from kuiki.factors.models import Edition
from kuiki.inventory import observations
from kuiki.inventory.imports import services as uploads
from kuiki.inventory.imports.models import Upload
from kuiki.inventory.models import Observation
from kuiki.inventory.pins import change_settings
from kuiki.inventory.values import Value
from kuiki.jobs.runner import run_job
from kuiki.plans import drafts
from kuiki.plans.reports.models import Export
from kuiki.plans.reports.public import publishing
from kuiki.rollup import groups, submissions
from support.rollups import accepted, adopt, area
from support.stored_plans import project

# It is in all that only the municipality's staff may see.
PRIVATE = "not-for-outsiders"


def furnish(editor):
    """Call after `rollups.three_towns()`. Returns the ids by name."""
    town = area("01202")
    project("01202", {2020: 100, 2030: 90})
    value = Value("01202", "population", 2020, "", 101, "", "person", PRIVATE)
    revision = observations.save([value], town, kind="import", user=editor, file_name=PRIVATE, content=b"x")
    settings = change_settings(town, excluded={"rail": PRIVATE})
    plan = adopt("01202")
    accepted("01202", "plan")
    publishing.publish(town, publishing.propose(town).digest)
    content = b"area,year,indicator,breakdown,value,unit,source\n01202,2019,population,,5,person,x\n"
    job = uploads.receive([SimpleUploadedFile(f"{PRIVATE}.csv", content)], town, editor)
    run_job(job.pk)
    return {
        "user": editor.pk,
        "token": AuthToken.objects.create(editor)[0].pk,
        "revision": revision.pk,
        "observation": Observation.objects.get(added=revision).pk,
        "choice": settings.history.latest().pk,
        "run": plan.run_id,
        "plan": plan.pk,
        "draft": drafts.copy(plan, PRIVATE).pk,
        "export": Export.objects.create(area=town, format="xlsx", name=f"{PRIVATE}.xlsx", size=1, content=b"x").pk,
        "submission": submissions.submit(town, "inventory", editor).pk,
        "group": groups.save(town, None, name="広域", members=["01203"]).pk,
        "job": job.pk,
        "upload": Upload.objects.get().pk,
        "upload_type": ContentType.objects.get_for_model(Upload).pk,
        "edition": latest_edition().pk,
        "draft_edition": Edition.objects.create(name="draft", based_on=latest_edition()).pk,
        "code_change": CodeChange.objects.get_or_create(old_code="01999", new_code="01202")[0].pk,
    }
