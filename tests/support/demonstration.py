"""Jobs and a page that exercise the platform without any of the apps built on it."""

import time
from pathlib import Path

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.template import engines
from django.urls import path

from kuiki.areas.access import area_view
from kuiki.areas.models import CodeChange
from kuiki.config import urls
from kuiki.jobs.registry import handler
from kuiki.jobs.services import start_job
from kuiki.labels import Label, UserError
from kuiki.ui import charts

AWKWARD_NAME = '<a href="/x">A</a> & <b>B</b>'


@handler("write", title=Label("試験", "Trial"))
def write(params, progress):
    """Adds one row in a transaction, which it holds open until the file `until` exists."""
    with transaction.atomic():
        CodeChange.objects.create(old_code=f"T{CodeChange.objects.filter(new_code='T').count()}", new_code="T")
        progress(1, 2, Label("途中", "Halfway"))
        deadline = time.monotonic() + 60
        while "until" in params and not Path(params["until"]).exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        if params.get("fail") == "user":
            raise UserError(Label("3行目が不正です。", "Row 3 is wrong."))
        if params.get("fail") == "bug":
            raise KeyError("internal detail")
    return {"message": Label("書きました。", "Written."), **params.get("result", {})}


def rows_written():
    return CodeChange.objects.filter(new_code="T").count()


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


class Choices(forms.Form):
    amount = forms.FloatField(label="Amount", help_text="As measured")
    way = forms.ChoiceField(label="Way", choices=[("a", "One"), ("b", "Other")], widget=forms.RadioSelect)
    agreed = forms.BooleanField(label="Agreed", required=False)


PAGE = """{% extends "base.html" %}{% load ui %}{% block title %}Demonstration{% endblock %}{% block content %}
<div class="page-head"><h1>現況推計</h1><p class="actions"><a class="button small" href="/">CSV</a></p></div>
<ol class="steps"><li class="done">基準年度</li><li aria-current="step">方法</li><li>確認</li></ol>
<nav class="tabs"><a href="/" aria-current="page">部門別</a><a href="/">ガス別</a></nav>
<dl class="key-figures">
  <div><dt>総排出量</dt><dd>{{ 12345678|thousands }} <span class="unit">千t</span></dd>
  <dd>{{ 2019|fiscal_year }}</dd></div>
  <div><dt>増減</dt><dd class="good">{{ -0.123|signed_percent }}</dd></div>
</dl>
{% for tone in tones %}<p class="notice {{ tone }}">お知らせ <span class="badge {{ tone }}">印</span></p>{% endfor %}
<div class="card">
  <div id="swapped">{% chart figure label="Chart" %}</div>
  <button hx-get="?again" hx-select="#swapped" hx-target="#swapped" hx-swap="outerHTML">Again</button>
  <button hx-get="/nowhere/">Nowhere</button>
  <div class="table-wrap"><table class="sticky">
    <thead><tr><th>部門</th><th class="number">2013</th></tr></thead>
    <tbody><tr class="group"><th>産業部門</th><td class="number"><a href="/">1,235</a></td></tr>
    <tr><th class="indent">製造業</th><td class="number missing">—</td></tr>
    <tr class="total"><th>合計</th><td class="number">1,235</td></tr></tbody>
  </table></div>
  <ul class="tree"><li><details open><summary>式21</summary><ul><li>世帯数</li></ul></details></li></ul>
</div>
<form class="card" method="post" novalidate>{% csrf_token %}
  {% field form.amount unit="t" %}{% field form.way %}{% field form.agreed %}<button class="primary">Start</button>
</form>
<div class="next-step"><p>次は将来推計です。</p><a class="button primary" href="/">進む</a></div>
{% endblock %}"""


@area_view()
def demonstration(request, area):
    if request.method == "POST":
        params = {"until": request.GET["until"], "result": {"next_url": request.path}}
        return redirect(start_job("write", params, request.user, area))
    name = "again" if "again" in request.GET else AWKWARD_NAME
    bars = {"type": "bar", "name": name, "x": ["2013", "2014"], "y": [12000, 9000], "urls": ["/areas/", "/areas/"]}
    bars["hovertemplate"] = "<b>%{y:,.0f}</b><br>%{x}<extra></extra>"
    line = {"name": Label("目標", "Target"), "x": ["2013", "2014"], "y": [12000, 7000]}
    context = {
        "figure": {"data": [bars, line], "layout": charts.layout("t-CO2", xaxis={"type": "category"})},
        "form": Choices({"way": "a"}),
        "tones": ["info", "success", "warning", "error"],
    }
    return HttpResponse(engines["django"].from_string(PAGE).render(context, request))


def failing(request, how):
    raise UserError(Label("年度がありません。", "No such year.")) if how == "user" else KeyError("internal detail")


urlpatterns = [
    path("areas/<str:code>/demonstration/", demonstration),
    path("areas/<str:code>/editing/", area_view(edit=True)(lambda request, area: HttpResponse(area.name))),
    path("failing/<how>/", failing),
    *urls.urlpatterns,
]
