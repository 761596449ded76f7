"""With no Docker engine: the processes of docker-compose.yml, started from its own commands and environment."""

import json
import os
import re
import secrets
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest
import requests
import yaml
from django.db import connection

from kuiki.config.cli import own_commands
from support.clerk import fields_of
from support.demonstration import wait_until
from support.processes import ROOT, free_port, running

COMPOSE, DOCKERFILE = (ROOT / "docker-compose.yml").read_text(), (ROOT / "Dockerfile").read_text()
HOST = "kuiki.example"
SECRETS = ("KUIKI_SECRET_KEY", "KUIKI_DATABASE_PASSWORD", "KUIKI_BROKER_PASSWORD")


def interpolated(text, given):
    def one(found):
        return given[found[1]] if found[2] == "?" else given.get(found[1], found[3])

    return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", one, text).replace("$$", "$")


def test_secrets_have_no_default_and_only_the_web_is_published():
    assert {rule for name in SECRETS for rule in re.findall(rf"\$\{{{name}(..)", COMPOSE)} == {":?"}
    services = yaml.safe_load(COMPOSE)["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["setup"]
    assert services["setup"]["command"][1] in own_commands()
    assert re.findall(r"(?m)^USER (.+)", DOCKERFILE) == ["kuiki"]
    assert "://" not in DOCKERFILE


class Stack:
    """Only addresses and folders are changed: each container's become ones on this machine's loopback."""

    def __init__(self, folder, database):
        self.folder, self.port, redis_port = folder, free_port(), free_port()
        text = interpolated(COMPOSE, {name: secrets.token_hex(32) for name in SECRETS} | {"KUIKI_ALLOWED_HOSTS": HOST})
        url = "postgres://{USER}:{PASSWORD}@{HOST}:{PORT}/".format(**connection.settings_dict) + database
        text = re.sub(r"postgres://kuiki:\w+@postgres:5432/kuiki", url, text)
        text = text.replace("@redis:6379", f"@127.0.0.1:{redis_port}").replace("-p 6379", f"-p {redis_port}")
        self.services = yaml.safe_load(text.replace("'127.0.0.1:8000'", f"'127.0.0.1:{self.port}'"))["services"]
        image_command = re.search(r"(?m)^CMD (.+)", DOCKERFILE)[1].replace("0.0.0.0:8000", f"127.0.0.1:{self.port}")
        self.services["web"].setdefault("command", json.loads(image_command))
        self.services["redis"]["command"] += ["--bind", "127.0.0.1", "--port", str(redis_port)]
        # What installing the package puts on the image's path.
        for name, runs in {"python": "", "kuiki": "-m kuiki", "celery": "-m celery", "gunicorn": "-m gunicorn"}.items():
            (folder / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {runs} "$@"\n')
            (folder / name).chmod(0o700)

    def options(self, name):
        image = dict(re.findall(r"(?m)^ENV (\w+)=(.*)", DOCKERFILE))
        service = {key: "" if text is None else str(text) for key, text in self.services[name]["environment"].items()}
        here = {
            "PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(ROOT),
            "KUIKI_DATA_DIR": str(self.folder / "data"),
            "HOME": str(self.folder),
            "HOSTNAME": socket.gethostname(),
        }
        return {"env": image | service | here, "cwd": self.folder}

    def run(self, name, *command):
        command = command or self.services[name]["command"]
        return subprocess.run(command, capture_output=True, text=True, timeout=120, **self.options(name))

    def start(self, name):
        return running(self.services[name]["command"], **self.options(name))

    def is_healthy(self, name):
        form, *test = self.services[name]["healthcheck"]["test"]
        return self.run(name, *(["sh", "-c"] if form == "CMD-SHELL" else []), *test).returncode == 0


@pytest.fixture
def stack(transactional_db, tmp_path):
    database = f"compose_{secrets.token_hex(4)}"
    connection.cursor().execute(f"CREATE DATABASE {database}")
    yield Stack(tmp_path, database)
    connection.cursor().execute(f"DROP DATABASE {database} WITH (FORCE)")


@pytest.mark.services
def test_the_services_start_become_healthy_and_do_a_job(stack):
    def through_proxy(method, path, cookies=None, scheme="https", **options):
        headers = {"Host": HOST, "Origin": f"https://{HOST}", "X-Forwarded-Proto": scheme} | options.pop("headers", {})
        with requests.Session() as session:
            session.trust_env = False
            options |= {"headers": headers, "cookies": cookies, "allow_redirects": False, "timeout": 60}
            return session.request(method, f"http://127.0.0.1:{stack.port}{path}", **options)

    setup = stack.run("setup")
    assert setup.returncode == 0, setup.stderr
    assert not stack.is_healthy("web")
    with ExitStack() as started:
        for name in ("redis", "web", "worker"):
            started.enter_context(stack.start(name))
            wait_until(lambda name=name: stack.is_healthy(name), 120)

        assert through_proxy("GET", "/sign-in/", scheme="http").headers["Location"] == f"https://{HOST}/sign-in/"
        assert through_proxy("GET", "/sign-in/", headers={"Host": "other.example"}).status_code == 400
        assert through_proxy("GET", "/static/ui/page.js").status_code == 200
        page = through_proxy("GET", "/sign-in/")
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        password = re.search(r"\w{4}(-\w{4}){3}", setup.stdout)[0]
        form = fields_of(page, "username") | {"username": "admin", "password": password}
        signed_in = through_proxy("POST", "/sign-in/", page.cookies.get_dict(), data=form)
        assert {cookie.name: cookie.secure for cookie in signed_in.cookies} == {"csrftoken": True, "sessionid": True}

        cookies = signed_in.cookies.get_dict()
        form = {"compute_all": "", "csrfmiddlewaretoken": cookies["csrftoken"]}
        job = through_proxy("POST", "/reference/", cookies, data=form).headers["Location"]
        wait_until(lambda: "47区域の現況推計を保存しました" in through_proxy("GET", f"{job}?stay", cookies).text)
        assert through_proxy("GET", "/health/jobs/").json() == dict.fromkeys(
            ["web", "database", "broker", "workers"], "ok"
        )
