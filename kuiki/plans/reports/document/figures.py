"""The charts, as pictures. Values arrive in the unit that they are shown in; None leaves a gap."""

import io
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
import matplotlib_fontja  # noqa: F401  (registers the font)
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from kuiki.formulas.display import format_significant
from kuiki.plans.reports.document.paper import shortened
from kuiki.plans.reports.document.styles import WIDTH_MM

INK, DOWN, UP, MUTED = "#17365D", "#0072B2", "#D55E00", "#777777"
_MM = 1 / 25.4
_LONGEST_LABEL, _LEGEND_ROW_MM = 24, 4.6
_STYLE: dict[Any, Any] = {
    "font.family": ["IPAexGothic", "DejaVu Sans"],
    "font.size": 8.5,
    # A `$` in a name that someone typed is not mathematics.
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.axisbelow": True,
    "grid.color": "#E3E5EA",
    "legend.frameon": False,
}
_NUMBERS = FuncFormatter(lambda value, _: format_significant(value).replace("-", "−"))


@dataclass(frozen=True)
class Series:
    name: str
    values: Mapping[int, float | None]
    colour: str
    line: str = "-"
    labels: Mapping[int, str] | None = None  # written beside these years' points


@contextmanager
def _drawing(height_mm: float, into: io.BytesIO) -> Iterator[Any]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # such as an emoji; the table beside it has the name
        figure = Figure((WIDTH_MM * _MM, height_mm * _MM), layout="constrained")
        yield figure.add_subplot()
        figure.savefig(into, format="png", dpi=200, metadata={"Software": None})


def _upright(axes: Any, unit: str) -> None:
    axes.set_title(f"（{unit}）", loc="left", fontsize=8)
    axes.yaxis.set_major_formatter(_NUMBERS)
    axes.grid(axis="y")


def _legend(axes: Any, handles: Sequence[Any], series: Sequence[Series], *, is_tight: bool = False) -> None:
    # Named outright, since matplotlib would drop a label that begins with an underscore.
    axes.figure.legend(
        handles,
        [each.name for each in series],
        loc="outside right center",
        labelspacing=0 if is_tight else 0.4,
        fontsize=6.5 if is_tight else 8,
    )


def stacked(series: Sequence[Series], ticks: Mapping[int, str], tops: Mapping[int, str], unit: str, mm: float) -> bytes:
    with _drawing(mm, png := io.BytesIO()) as axes:
        years, handles = list(ticks), []
        places, bottoms = range(len(years)), [0.0] * len(years)
        for each in series:
            heights = [each.values.get(year) or 0 for year in years]
            handles.append(axes.bar(places, heights, 0.62, bottoms, color=each.colour, edgecolor="white", lw=0.4))
            bottoms = [below + height for below, height in zip(bottoms, heights, strict=True)]
        is_crowded = len(years) > 10
        for place, year in enumerate(years):
            if not is_crowded or place in (0, len(years) - 1):
                _label(axes, tops.get(year, ""), place, bottoms[place], 6.5 if len(years) > 8 else 8)
        axes.set_xticks(places, ticks.values(), rotation=90 if is_crowded else 0)
        axes.set_xlabel("（年度）", loc="right", fontsize=8)
        margin = max(0.6, (5 - len(years)) / 2)
        axes.set(xlim=(-margin, len(years) - 1 + margin), ylim=(0, max(bottoms) * 1.1 or 1))
        _upright(axes, unit)
        _legend(axes, handles[::-1], series[::-1], is_tight=len(series) * _LEGEND_ROW_MM > mm)
    return png.getvalue()


def _label(axes: Any, text: str, x: float, y: float, size: float = 8, shift: float = 0) -> None:
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.6}
    axes.annotate(
        text, (x, y), (shift, 5), textcoords="offset points", ha="center", va="bottom", size=size, bbox=backing
    )


def lines(series: Sequence[Series], unit: str, mm: float) -> bytes:
    with _drawing(mm, png := io.BytesIO()) as axes:
        handles = []
        for each in series:
            values = [math.nan if value is None else value for value in each.values.values()]
            marker = "o" if each.line == "-" else ""
            handles += axes.plot(list(each.values), values, each.line, color=each.colour, lw=1.8, marker=marker, ms=3)
            for year, text in (each.labels or {}).items():
                if (value := each.values.get(year)) is not None:
                    axes.plot([year], [value], "o", color=each.colour, ms=5, clip_on=False)
                    _label(axes, text, year, value, shift=len(text) * 1.5)  # clear of a falling line
        drawn = [value for each in series for value in each.values.values() if value is not None]
        axes.margins(x=0.07)
        axes.set_ylim(min(0, *drawn), max(drawn) * 1.15 or 1)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: f"{year:.0f}"))
        axes.set_xlabel("（年度）", loc="right", fontsize=8)
        _upright(axes, unit)
        _legend(axes, handles, series)
    return png.getvalue()


def across(bars: Sequence[tuple[str, float, str]], unit: str, *, signed: bool = False) -> bytes:
    """A bar for each name, value and the value as it is written."""
    with _drawing(16 + 6.5 * len(bars), png := io.BytesIO()) as axes:
        values = [value for _, value, _ in bars]
        colours = [UP if signed and value > 0 else DOWN for value in values]
        drawn = axes.barh(range(len(bars)), values, 0.6, color=colours)
        axes.bar_label(drawn, [text for _, _, text in bars], padding=3, fontsize=8)
        axes.set_yticks(range(len(bars)), [shortened(name, _LONGEST_LABEL) for name, _, _ in bars])
        low, high = min(0, *values), max(0, *values)
        room = (high - low) * 0.2 or 1
        axes.set(xlim=(low - room * (low < 0), high + room * (high > 0 or not low)), ylim=(len(bars) - 0.4, -0.6))
        axes.axvline(0, color=MUTED, lw=0.8)
        axes.xaxis.set_major_formatter(_NUMBERS)
        axes.xaxis.set_major_locator(MaxNLocator(6))
        axes.set_xlabel(f"（{unit}）", loc="right", fontsize=8)
        axes.grid(axis="x")
    return png.getvalue()
