"""Plotly figures as plain dicts. The Python package is used for its plotly.js alone, as importing it is slow."""

import html
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders

INK = "#1a1a1c"
MUTED = "#5c5f66"
ACCENT = "#0031d8"
RULE = "#e3e5ea"
# Paul Tol's "muted" scheme, which stays distinct under the common kinds of colour blindness, and a grey.
PALETTE = (
    "#332288",
    "#88ccee",
    "#44aa99",
    "#117733",
    "#999933",
    "#ddcc77",
    "#cc6677",
    "#882255",
    "#aa4499",
    "#8c8f96",
)
FONTS = '"Noto Sans JP", "Noto Sans CJK JP", "Hiragino Sans", "BIZ UDPGothic", Meiryo, system-ui, sans-serif'


def layout(unit: object = "", **changes: Any) -> dict[str, Any]:
    """The look that all charts share, with `unit` beside the value axis. `changes` are merged in, level by level."""
    common = {
        "height": 380,
        "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
        "font": {"family": FONTS, "size": 13, "color": INK},
        "colorway": PALETTE,
        "paper_bgcolor": "#ffffff",
        "plot_bgcolor": "#ffffff",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "#ffffff", "bordercolor": MUTED, "font": {"color": INK}, "namelength": -1},
        "dragmode": False,
        "bargap": 0.3,
        "legend": {"orientation": "h", "x": 0, "y": -0.12, "yanchor": "top", "traceorder": "normal"},
        "xaxis": {"automargin": True, "fixedrange": True, "showgrid": False, "linecolor": MUTED, "ticks": "outside"},
        "yaxis": {
            "automargin": True,
            "fixedrange": True,
            "gridcolor": RULE,
            "ticklabelstandoff": 6,
            "zerolinecolor": MUTED,
            "rangemode": "tozero",
            "exponentformat": "none",
            "separatethousands": True,
            "title": {"text": unit, "font": {"size": 12, "color": MUTED}, "standoff": 8},
        },
    }
    return _merged(common, changes)


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if both else value
    return merged


def prepare(figure: Mapping[str, Any]) -> dict[str, Any]:
    """The figure over the common layout, as JSON values in which text is never taken for markup."""
    return _plain({"data": figure.get("data", []), "layout": layout(**figure.get("layout", {}))}, escape=True)


def _plain(value: Any, *, escape: bool) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        # Templates and formats are written by us and need their markup; `urls` are followed, not shown.
        return {
            key: _plain(inner, escape=escape and not key.endswith(("template", "format", "urls")))
            for key, inner in value.items()
        }
    if isinstance(value, list | tuple | range):
        return [_plain(inner, escape=escape) for inner in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, int):
        return value
    return html.escape(str(value), quote=False).replace("&lt;br&gt;", "<br>") if escape else str(value)


@cache
def map_style_id() -> str:
    """plotly.js adds an inline stylesheet for tile maps, which our policy forbids, unless this id is in the page."""
    script = Path(str(finders.find("plotly/plotly.min.js"))).read_bytes()
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', script)
    return found[1].decode() if found else ""
