import secrets
import subprocess
import sys
from datetime import timedelta

import environ
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from kuiki.config import health, production
from kuiki.jobs.models import Job
from support.processes import ROOT, free_port, fresh_environment

SAFE = {"KUIKI_PRODUCTION": "true", "KUIKI_SECRET_KEY": secrets.token_hex(32), "KUIKI_ALLOWED_HOSTS": "kuiki.example"}


def manage(folder, *arguments, **environment):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    return subprocess.run(command, env=fresh_environment(folder, **environment), capture_output=True, text=True)


def test_djangos_deployment_check_is_clean(tmp_path):
    ended = manage(tmp_path, "check", "--deploy", "--fail-level", "DEBUG", **SAFE)
    assert (ended.stderr, ended.stdout) == ("", "System check identified no issues (0 silenced).\n")


def test_production_without_its_settings_stops_with_a_sentence(tmp_path):
    ended = manage(tmp_path, "setup", KUIKI_PRODUCTION="true")
    assert (ended.returncode, ended.stderr.count("\n"), list(tmp_path.iterdir())) == (1, 1, [])
    assert "KUIKI_SECRET_KEY" in ended.stderr
    assert "KUIKI_ALLOWED_HOSTS" in ended.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [("KUIKI_SECRET_KEY", "short"), ("KUIKI_ALLOWED_HOSTS", "*"), ("KUIKI_ALLOWED_HOSTS", ""), ("KUIKI_DEBUG", "true")],
)
def test_an_unsafe_setting_is_named(monkeypatch, name, text):
    for key, setting in (SAFE | {name: text}).items():
        monkeypatch.setenv(key, setting)
    with pytest.raises(ImproperlyConfigured, match=name):
        production.refuse_unsafe(environ.Env())


def test_plain_http_is_served_only_when_asked_for(tmp_path):
    ask = "from django.test import Client; page = Client(SERVER_NAME='kuiki.example').get('/sign-in/')\n"
    ask += "print(page.status_code, repr(page.cookies['csrftoken']['secure']))"
    assert manage(tmp_path, "shell", "-v0", "-c", ask, KUIKI_PLAIN_HTTP="true", **SAFE).stdout == "200 ''\n"


@pytest.mark.parametrize("url", ["/sign-in/", "/admin/login/", "/nowhere/", "/api/v1/areas/"])
def test_every_answer_carries_a_strict_security_policy(client, db, url):
    policy = client.get(url)["Content-Security-Policy"]
    assert {"default-src 'self'", "frame-ancestors 'none'", "form-action 'self'"} <= set(policy.split("; "))
    assert not any(loose in policy for loose in ("unsafe-inline", "unsafe-eval", "*", "http"))


def test_health_names_the_part_that_fails(client, db, settings, monkeypatch):
    def failing(path):
        answer = client.get(f"/health/{path}/", headers={"Host": "not.allowed.example"})
        failed = [name for name, state in answer.json().items() if state != "ok"]
        assert answer.status_code == (503 if failed else 200)
        return failed

    assert failing("jobs") == []
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
    Job.objects.create(kind="compute", created=timezone.now() - timedelta(minutes=11))
    assert (failing("jobs"), failing("ready")) == (["broker", "workers"], [])
    health._require_setup.cache_clear()
    monkeypatch.setattr(health, "is_set_up", lambda: False)
    assert (failing("ready"), failing("live")) == (["database"], [])
