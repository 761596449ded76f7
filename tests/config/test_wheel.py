import re
import subprocess
import sys
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from support.processes import ROOT, fresh_environment, running


def data_files(package):
    kinds = (".csv", ".txt", ".html", ".css", ".js", ".svg", ".mo")
    return {path.relative_to(package) for path in package.rglob("*") if path.suffix in kinds}


def test_an_installed_wheel_sets_up_and_serves_from_another_folder(tmp_path):
    site = tmp_path / "site"
    # By way of the source archive, so that nothing lying about in the checkout can stand in for a missing file.
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*install, "--target", site, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    assert data_files(site / "kuiki") == data_files(ROOT / "kuiki")

    environment = fresh_environment(tmp_path / "data", PYTHONPATH=str(site))
    command = [site / "bin" / "kuiki", "serve", "--port", "0"]
    with running(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as server:
        printed = ""
        for line in server.stdout:
            printed += line
            if "http://" in line:
                break
        address = re.search(r"http://127\.0\.0\.1:\d+/", printed)[0]
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

        def fetch(path, form=None):
            with browser.open(address + path, form and urlencode(form).encode(), timeout=60) as response:
                return response.read().decode()

        form = {
            "csrfmiddlewaretoken": re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', fetch(""))[1],
            "username": re.search(r"User name: (\S+)", printed)[1],
            "password": re.search(r"Password: (\S+)", printed)[1],
        }
        page = fetch("sign-in/", form)
        assert "<h1>区域を選ぶ</h1>" in page
        assert "北海道" in page
        assets = re.findall(r'"/(static/[^"]+)"', page)
        assert "static/plotly/plotly.min.js" in assets
        assert all(map(fetch, assets))

    again = subprocess.run([command[0], "setup"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert again.returncode == 0
    assert "Password" not in again.stdout
