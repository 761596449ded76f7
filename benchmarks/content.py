"""The figures that a page shows, so that Kuiki's page and the bare one can be held to the same content."""

import base64
import json
import re
from typing import Any

import numpy as np

_CHART = re.compile(r'<script[^>]*type="application/json"[^>]*>(.*?)</script>', re.S)
# A table's cell or an explanation's amount that begins with a number.
_FIGURE = re.compile(r'(?:<td[^>]*>|class="amount">)\s*(?:<a [^>]*>)?[-+]?([\d,.]+)')


def _values(trace: dict[str, Any]) -> Any:
    values = trace["x" if trace.get("orientation") == "h" else "y"]
    if isinstance(values, dict):  # Plotly's Python package packs arrays
        return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])
    return np.array(values, float)


def figures(page: str) -> set[tuple[str, float]]:
    """Without their signs, which pages write in several ways."""
    listed = {("table", float(number.replace(",", ""))) for number in _FIGURE.findall(_CHART.sub("", page))}
    traces = [trace for chart in _CHART.findall(page) for trace in json.loads(chart)["data"]]
    drawn = {("chart", round(abs(value), 3)) for trace in traces for value in _values(trace).tolist() if value == value}
    return {(kind, number) for kind, number in listed | drawn if number and number not in range(2000, 2051)}


def difference(ours: str, bare: str) -> str:
    """Empty if both show the same figures. A page with no figures is compared by the rows of its tables."""
    in_ours, in_bare = figures(ours), figures(bare)
    if in_ours != in_bare:
        return f"only Kuiki's has {sorted(in_ours - in_bare)[:12]}, only the bare one {sorted(in_bare - in_ours)[:12]}"
    rows = [sum("<td" in row for row in page.split("<tr")) for page in (ours, bare)]
    return "" if in_ours or rows[0] == rows[1] else f"Kuiki's has {rows[0]} rows, the bare one {rows[1]}"
