import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from kuiki.areas.models import CodeChange
from kuiki.inventory import observations
from kuiki.inventory.imports.models import Upload
from kuiki.inventory.models import Revision
from kuiki.inventory.readers import read_file
from kuiki.labels import UserError
from kuiki.rollup import boundaries, drawing, maps
from support.rollups import town


def square(west, south=43):
    return [[west, south], [west + 0.1, south], [west + 0.1, south + 0.1], [west, south + 0.1], [west, south]]


def geojson(rings):
    features = [
        {"type": "Feature", "properties": {"N03_007": code}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for code, ring in rings.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def load(tmp_path, rings):
    (tmp_path / "any-name.txt").write_bytes(geojson(rings))
    call_command("load", tmp_path / "any-name.txt")


def test_wards_and_old_codes_are_drawn_as_todays_municipality(installed, tmp_path):
    CodeChange.objects.create(old_code="01399", new_code="01202")
    load(tmp_path, {"01101": square(141), "01102": square(141.1), "01399": square(141.2), None: square(141.3)})
    town("01100")
    town("01202")
    found = boundaries.outlines(["01100", "01202"])
    assert {code: len(rings) for code, rings in found.items()} == {"01100": 2, "01202": 1}
    (outline,) = drawing.dissolve(found["01100"])
    assert len(outline) == 2 * 6  # the border between the wards is gone


def test_a_later_file_takes_over_and_can_be_undone(installed, tmp_path):
    town("01100")
    load(tmp_path, {"01101": square(141), "01102": square(141.1)})
    load(tmp_path, {"01101": square(141), "01102": square(141.1)})
    assert Revision.objects.count() == 1
    load(tmp_path, {"01100": square(142)})
    assert [ring[0] for ring in boundaries.outlines(["01100"])["01100"]] == [142_000]
    observations.undo(Revision.objects.latest("pk"))
    assert len(boundaries.outlines(["01100"])["01100"]) == 2


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        (geojson({"01202": square(141)})[:-20], "cut short"),
        (b'{"N03_007": 1}', "cannot be read"),
        (geojson({"01202": square(15_000_000)}), "longitudes"),
        (geojson({"01000": square(141)}), "no municipal boundaries"),
    ],
)
def test_a_bad_boundary_file_gets_a_sentence(content, sentence):
    with pytest.raises(UserError, match=sentence):
        read_file("n03.geojson", content)


def test_the_real_topojson_has_every_municipality_and_tokyos_islands_stand_apart(reference_data):
    (path,) = (reference_data / "boundaries").iterdir()
    outlines = read_file(path.name, path.read_bytes()).outlines
    assert len(outlines) == 1741 + 6
    main, *islands = drawing.panels({code: rings for code, rings in outlines.items() if code.startswith("13")})
    assert len(main.paths) == 53  # 23 wards, 26 cities and 4 towns and villages
    assert len({code for panel in islands for code in panel.paths}) == 9


def test_boundaries_come_through_the_reference_upload_only(towns, client, administrator, run_jobs):
    client.force_login(administrator)
    content = geojson({"01202": square(141), "01203": square(141.1), "01204": square(141.2)})
    assert b"<path" not in client.get("/areas/01/rollup/municipalities/").content
    for url in ("/areas/01202/upload/", "/reference/"):
        client.post(url, {"files": SimpleUploadedFile("map.json", content)})
    run_jobs()
    assert Upload.objects.get(area="01202").state == "refused"
    client.post("/reference/", {"apply": Upload.objects.get(area=None).token})
    run_jobs()
    page = client.get("/areas/01/rollup/municipalities/?map=change")
    assert "国土交通省" in page.text
    colours = [shape[2] for shape in sorted(page.context["map"]["panels"][0]["shapes"], key=lambda each: each[1].ja)]
    assert colours[1:] == [maps.FALL_TO_RISE[0], maps.NO_FIGURE]  # −50%, and no figure
