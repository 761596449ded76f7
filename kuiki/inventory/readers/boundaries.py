"""国土交通省 国土数値情報 N03: municipal boundaries as GeoJSON or TopoJSON. The one file that is not a table."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kuiki.inventory.readers.reading import VALUES, Reading, Skipped, UnrecognisedFile
from kuiki.labels import Label
from kuiki.sheets import SheetError

TITLE = Label("国土交通省「国土数値情報（行政区域データ N03）」", "MLIT, National Land Numerical Information (N03)")
CODE = "N03_007"
# Points snap to about 100 m. Neighbours' shared points snap alike, so their borders still meet.
STEPS_A_DEGREE = 1000
DAMAGED = Label(
    "行政区域データ（GeoJSON・TopoJSON）として読めません。途中で切れていないか確かめ、ダウンロードし直してください。",
    "This cannot be read as boundaries in GeoJSON or TopoJSON. It may be cut short: download it again.",
)
NOT_DEGREES = Label(
    "座標が日本付近の経度・緯度ではありません。投影していない（JGD2011 または WGS84 の）ファイルを使ってください。",
    "The coordinates are not longitudes and latitudes near Japan. Use an unprojected file (JGD2011 or WGS84).",
)
NO_MUNICIPALITIES = Label(
    "市区町村の境界がありません。N03_007 に5桁の団体コードがあるファイルを使ってください。",
    "There are no municipal boundaries in it. Use a file with five-digit codes in N03_007.",
)
NO_CODE = Label("団体コードのない区域（所属未定地など）", "Land with no municipality's code")


def is_boundaries(content: bytes) -> bool:
    return content[:64].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{CODE}"'.encode() in content


@dataclass(frozen=True)
class BoundaryFile:
    """Stands where an `Identified` table would."""

    name: str
    content: bytes
    order: int = VALUES

    def read(self, **_answers: Any) -> Reading:

        reading = Reading("boundaries", TITLE)
        try:
            for number, (written, rings) in enumerate(_features(_parsed(self.content)), 1):
                code = f"{written:05}" if isinstance(written, int) else str(written)
                if not re.fullmatch(r"[0-9]{5}", code) or code.endswith("000"):
                    reading.skipped.append(Skipped(f"#{number}", NO_CODE))
                elif snapped := [ring for ring in map(self._snapped, rings) if ring]:
                    reading.outlines.setdefault(code, []).extend(snapped)
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise SheetError(DAMAGED, file=self.name) from None
        if not reading.outlines:
            raise UnrecognisedFile(NO_MUNICIPALITIES, file=self.name, is_table=False)
        return reading

    def _snapped(self, ring: Any) -> list[int]:
        """An open ring as x, y, x, y…; empty if it is too small to have an inside."""
        degrees = np.array(ring, float)[:, :2]
        if not ((degrees > (120, 15)) & (degrees < (160, 50))).all():
            raise SheetError(NOT_DEGREES, file=self.name)
        points = np.rint(degrees * STEPS_A_DEGREE).astype(int)
        points = points[(points != np.roll(points, -1, 0)).any(1)]
        return points.ravel().tolist() if len(points) >= 3 else []


def _parsed(content: bytes) -> Any:
    try:
        return json.loads(content)
    except UnicodeDecodeError:  # converted from a shapefile with its names left in Shift_JIS
        return json.loads(content.decode("cp932"))


def _rings(geometry: Any, member: str) -> list[Any]:
    kind = geometry and geometry.get("type")
    polygons = [geometry[member]] if kind == "Polygon" else geometry[member] if kind == "MultiPolygon" else []
    return [ring for polygon in polygons for ring in polygon if ring]


def _features(document: Any) -> Iterator[tuple[Any, list[Any]]]:
    if document["type"] != "Topology":
        for feature in [document] if document["type"] == "Feature" else document["features"]:
            yield (feature.get("properties") or {}).get(CODE), _rings(feature["geometry"], "coordinates")
        return
    arcs = [np.array(arc, float)[:, :2] for arc in document["arcs"]]
    if transform := document.get("transform"):
        arcs = [arc.cumsum(0) * transform["scale"] + transform["translate"] for arc in arcs]
    for layer in document["objects"].values():
        for geometry in layer.get("geometries", [layer]):
            rings = [
                np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in ring])
                for ring in _rings(geometry, "arcs")
            ]
            yield (geometry.get("properties") or {}).get(CODE), rings
