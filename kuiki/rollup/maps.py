"""A roll-up's rows as a coloured map with its key."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from kuiki.formulas.display import format_number, format_percent
from kuiki.labels import Label
from kuiki.rollup import boundaries, drawing
from kuiki.rollup.snapshots import Json
from kuiki.rollup.words import SOURCES

NO_FIGURE = "#c9ccd3"
# ColorBrewer's yellow-green-blue and purple-orange schemes, which hold up under colour blindness.
SHADES = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")
FALL_TO_RISE = ("#542788", "#8073ac", "#b2abd2", "#e6e4f0", "#e08214")
SOURCE_COLOURS = {"submitted": SHADES[4], "ministry": SHADES[1], "missing": NO_FIGURE}


@dataclass(frozen=True)
class Measure:
    label: Label
    text: Callable[[float], str]
    digits: int = 0  # to which the limits of its classes are rounded
    limits: tuple[float, ...] = ()  # by default, fifths of the areas
    colours: tuple[str, ...] = SHADES


MEASURES = {
    "per_person_t_co2e": Measure(
        Label("1人当たり排出量（t-CO₂e）", "Per person (t-CO₂e)"), lambda value: format_number(value, 1), 1
    ),
    "total_t_co2e": Measure(Label("排出量（t-CO₂e）", "Emissions (t-CO₂e)"), format_number, -3),
    "change": Measure(
        Label("基準年度比の増減", "Change since the base year"),
        lambda value: format_percent(value, signed=True),
        limits=(-0.3, -0.2, -0.1, 0),
        colours=FALL_TO_RISE,
    ),
    "progress": Measure(Label("目標への進捗", "Progress"), format_percent, limits=(0.25, 0.5, 0.75, 1)),
    "source": Measure(Label("値の出どころ", "Source of the figure"), str),
}


def _classes(measure: Measure, numbers: list[float]) -> tuple[list[float], list[tuple[str, Label]]]:
    if not numbers:
        return [], []
    fifths = np.quantile(numbers, [0.2, 0.4, 0.6, 0.8]).round(measure.digits).tolist()
    limits = list(measure.limits) or sorted(set(fifths))
    texts = [measure.text(limit) for limit in limits]
    labels = [
        Label(f"{texts[0]}未満", f"under {texts[0]}"),
        *(Label(f"{low}以上 {high}未満", f"{low} to under {high}") for low, high in pairwise(texts)),
        Label(f"{texts[-1]}以上", f"{texts[-1]} or more"),
    ]
    return limits, list(zip(measure.colours, labels, strict=False))


def map_of(rows: list[Json], codes: list[str], key: str, uncovered: dict[str, Label]) -> Json | None:
    """`rows` are the municipalities `codes`, or their prefectures. None until boundaries are loaded."""
    by_code, measure = {row["code"]: row for row in rows}, MEASURES[key]
    shapes: dict[str, list[list[int]]] = {}
    names = uncovered | {code: row["label"] for code, row in by_code.items()}
    for code, rings in boundaries.outlines([*codes, *uncovered]).items():
        shapes.setdefault(code[:2] if code[:2] in by_code else code, []).extend(rings)
    if not shapes:
        return None
    if key == "source":
        legend = [(colour, SOURCES[source]) for source, colour in SOURCE_COLOURS.items()]
        looks = {code: (SOURCE_COLOURS[row[key]], str(SOURCES[row[key]])) for code, row in by_code.items()}
    else:
        known = {code: row[key] for code, row in by_code.items() if row[key] is not None}
        limits, legend = _classes(measure, list(known.values()))
        looks = {code: (legend[bisect_right(limits, value)][0], measure.text(value)) for code, value in known.items()}
        legend += [(NO_FIGURE, SOURCES["missing"])] * (not shapes.keys() <= known.keys())
    unknown = (NO_FIGURE, str(SOURCES["missing"]))
    panels = [
        {
            "box": f"0 0 {panel.width} {panel.height}",
            "shapes": [(path, names[code], *looks.get(code, unknown)) for code, path in panel.paths.items()],
        }
        for panel in drawing.panels(shapes)
    ]
    undrawn = [row["label"] for code, row in by_code.items() if code not in shapes]
    return {"label": measure.label, "panels": panels, "legend": legend, "undrawn": undrawn}
