"""Filling in a plan's pages as a browser would."""

from django.urls import reverse

from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan


def url(name, *more):
    return reverse(f"plans:{name}", args=["01100", *more])


def as_shown(client, address):
    """What the browser would send if nothing were touched."""
    context = client.get(address).context
    plan = context["page"].plan
    values = {field.name: "" if field.value() is None else field.value() for field in context["form"]}
    return values | {"plan": plan.pk or "", "version": plan.version}


def enter(client, address, values, shown=None):
    return client.post(address, (shown or as_shown(client, address)) | values, headers={"HX-Request": "true"}).text


def figure(path, **place):
    return evaluate(Plan.objects.get(is_working=True)).at(path, **place)
