import csv
import io
from dataclasses import replace

import numpy as np
from django.template import Context, Template
from django.template.loader import render_to_string
from django.utils import translation

from kuiki.formulas.explanation import Explanation
from kuiki.labels import Label
from kuiki.ui import charts
from kuiki.ui.downloads import csv_response


def test_a_csv_opens_in_japanese_excel_and_runs_no_formula():
    row = ["=1+1", "-1+2", " @A1", "＝1", -1.5, "-46.0%", None, float("nan"), 0, "札幌,\n市", Label("家庭", "Homes")]
    response = csv_response("札幌市/排出量.csv", [row])
    assert response.content.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(response.content.decode("utf-8-sig")))) == [
        ["'=1+1", "'-1+2", "' @A1", "'＝1", "-1.5", "-46.0%", "", "", "0", "札幌,\n市", "Homes"]
    ]
    assert response["Content-Disposition"].startswith("attachment; filename*=utf-8''%E6%9C%AD%E5%B9%8C%E5%B8%82_")


def test_a_figure_keeps_gaps_as_gaps_and_text_as_text():
    trace = {"name": "<b>A</b><br>B", "y": np.array([1, np.nan]), "hovertemplate": "<extra></extra>", "urls": ["/?a&b"]}
    figure = charts.prepare({"data": [trace], "layout": charts.layout(Label("千t", "kt"), yaxis={"range": [0, 2]})})
    assert figure["data"] == [trace | {"name": "&lt;b&gt;A&lt;/b&gt;<br>B", "y": [1, None]}]
    axis = figure["layout"]["yaxis"]
    assert (axis["title"]["text"], axis["range"], axis["automargin"]) == ("kt", [0, 2], True)


def test_an_explanation_shows_every_text_as_typed():
    texts = dict.fromkeys(["formula", "reference", "kind_label", "source"], "<i>")
    part = Explanation("<i>", "<i>", 1.0, "<i>", "t", "ok", numbers="<i>1", notes=["<i>"], **texts)
    page = render_to_string("ui/explanation.html", {"explanation": replace(part, parts=[part])})
    assert "<i>" not in page
    assert page.count("&lt;i&gt;") == 2 * 9


def test_filters_format_in_the_language_of_the_page():
    template = Template(
        "{% load ui %}{{ 1234500|thousands }} {{ nothing|thousands }} {{ 2.25|number:1 }} {{ 3|signed }} "
        '{{ 0.5|percent:0 }} {{ 2019|fiscal_year }} {{ 2019|fiscal_year:"short" }}'
    )
    with translation.override("ja"):
        assert template.render(Context()) == "1,235 — 2.3 +3 50% 2019年度（令和元年度） 2019年度"
