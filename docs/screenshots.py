"""Makes the staff guide's screenshots from the fictional sample, in a scratch installation.

Run `python docs/screenshots.py` in a development environment, with Chromium on the PATH or in KUIKI_CHROMIUM.
Names given as arguments limit it to those pictures.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

IMAGES = Path(__file__).resolve().parent / "images"
KUIKI = [sys.executable, "-m", "kuiki"]
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
WIDTH, COLOURS = 1280, 128
SUFFIXES = {"ja": "", "en": ".en"}


@dataclass(frozen=True)
class Shot:
    name: str
    area: str
    path: str
    height: int


SHOTS = (
    Shot("inventory", "99202", "inventory/", 1000),
    Shot("targets", "99202", "targets/", 900),
    Shot("method", "99202", "data/sectors/residential/", 900),
    Shot("explanation", "99401", "inventory/explain/?year=2022&sector=residential", 1000),
    Shot("measures", "99203", "measures/", 1060),
    Shot("progress", "99203", "progress/", 1020),
    Shot("rollup", "99", "rollup/", 1120),
)


@contextmanager
def installation() -> Iterator[tuple[str, dict[str, str]]]:
    """Yields the address of a new installation with the sample, and the environment for its commands."""
    with tempfile.TemporaryDirectory() as folder:
        # Whatever points at a real database or broker stays behind.
        kept = {name: value for name, value in os.environ.items() if not name.startswith(("KUIKI_", "DATABASE_"))}
        env = kept | {"KUIKI_DATA_DIR": folder, "KUIKI_LANGUAGE": "en"}
        with subprocess.Popen([*KUIKI, "serve", "--port", "0"], env=env, stdout=subprocess.PIPE, text=True) as server:
            try:
                addresses = (re.search(r"Open (http://127\.0\.0\.1:\d+)", line) for line in server.stdout or ())
                address = next(filter(None, addresses), None)
                if address is None:
                    sys.exit("Kuiki did not start.")
                yield address[1], env
            finally:
                server.terminate()


def sign_in(page: Page, area: str, env: dict[str, str]) -> None:
    name, role = f"staff{area}", "prefecture" if len(area) == 2 else "editor"
    command = [*KUIKI, "adduser", name, "--role", role, "--area", area, "--reset-password"]
    printed = subprocess.run(command, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    page.context.clear_cookies()
    page.goto("/")
    page.fill("[name=username]", name)
    page.fill("[name=password]", printed.stdout.split()[-1])
    page.locator("main button.primary").click()
    page.wait_for_url("**/areas/**")


def take(page: Page, shot: Shot, file: Path) -> None:
    page.set_viewport_size({"width": WIDTH, "height": shot.height})
    response = page.goto(f"/areas/{shot.area}/{shot.path}")
    if response is None or not response.ok:
        sys.exit(f"{page.url} did not open.")
    expect(page.locator(".chart:not([data-state=drawn])")).to_have_count(0, timeout=60_000)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(file, optimize=True)
    print(file)


def main(names: list[str]) -> None:
    shots = [shot for shot in SHOTS if shot.name in names or not names]
    browsers = [os.environ.get("KUIKI_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    with installation() as (address, env), sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, browsers)), None)
        page = playwright.chromium.launch(executable_path=path, args=QUIET).new_page(base_url=address)
        for area in dict.fromkeys(shot.area for shot in shots):
            sign_in(page, area, env)
            for language, suffix in SUFFIXES.items():
                page.context.add_cookies([{"name": "django_language", "value": language, "url": address}])
                for shot in (shot for shot in shots if shot.area == area):
                    take(page, shot, IMAGES / f"{shot.name}{suffix}.png")


if __name__ == "__main__":
    main(sys.argv[1:])
