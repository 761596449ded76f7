import csv
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from kuiki.areas.models import Area
from kuiki.jobs.dispatch import wait_for_thread
from support.api import Api
from support.processes import ROOT
from support.rollups import town
from support.stored_plans import small_town


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed.")
def test_the_examples_in_the_docs_work(live_server, transactional_db, installed, make_user, tmp_path):
    # The sample's codes with a few figures, as installing the sample takes seconds.
    Area.objects.create(code="ZZ", name="架空国", kind="nation", is_sample=True)
    Area.objects.create(code="99", name="架空県", kind="prefecture", parent_id="ZZ", is_sample=True)
    staff = Api(make_user("editor", town("99203", is_sample=True)))
    small_town("99203")
    tokens = {"TOKEN": staff.token, "PREFECTURE_TOKEN": Api(make_user("prefecture", "99")).token}
    environment = os.environ | tokens | {"API": f"{live_server.url}/api/v1", "no_proxy": "localhost,127.0.0.1"}

    printed = []
    for kind, code in re.findall(r"```(sh|python)\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.DOTALL):
        command = ["sh", "-ec", code] if kind == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        printed.append(done.stdout)
    wait_for_thread()

    rollup, written, upload, script = printed
    assert json.loads(rollup)["total_t_co2e"] == 2000
    assert [row["code"] for row in csv.DictReader((tmp_path / "2013.csv").read_text("utf-8-sig").splitlines())] == [
        "99203"
    ]
    assert '"new":1' in written and '"value":800.0' in written
    assert json.loads(upload)["kind"] == "read_uploads"
    assert "residential CO2 600.0 ok" in script and "'submitted': 1" in script
    assert staff.rows("areas/99203/activity/", indicator="households")[0]["value"] == 24000
