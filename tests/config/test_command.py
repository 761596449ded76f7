import io
import os
import socket
import stat
import subprocess
import sys
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command, get_commands

from kuiki.config import cli
from kuiki.config.cli import own_commands
from kuiki.config.management.commands import setup
from kuiki.config.state import data_folder, stored_secret_key
from support.processes import fresh_environment

KUIKI = [sys.executable, "-m", "kuiki"]


def test_help_lists_kuikis_commands_and_not_djangos():
    names = {line.split()[0] for line in cli.usage().splitlines() if line.startswith("  ")}
    assert {"setup", "serve", "adduser"} <= names
    assert not {"migrate", "runserver", "untranslated"} & names


def test_a_mistyped_command_gets_a_suggestion(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["kuiki", "serv"])
    with pytest.raises(SystemExit, match="Did you mean `kuiki serve`"):
        cli.main()


def test_a_command_before_setup_fails_with_one_sentence(tmp_path):
    command = [*KUIKI, "adduser", "sato", "--role", "admin"]
    ended = subprocess.run(command, env=fresh_environment(tmp_path), capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (1, "", 1)
    assert ended.stderr.startswith("kuiki: Kuiki is not set up")


def test_a_closed_pipe_is_quiet(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    ended = subprocess.run([*KUIKI, "--help"], env=fresh_environment(tmp_path), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_setup_installs_the_apps_in_order_and_makes_one_administrator(db, monkeypatch):
    calls = []
    monkeypatch.setattr(
        setup, "import_module", lambda name: SimpleNamespace(install=lambda sample: calls.append((name, sample)))
    )
    first, second = io.StringIO(), io.StringIO()
    call_command("setup", "--sample", stdout=first, stderr=io.StringIO())
    assert calls[0] == ("kuiki.areas.setup", True)
    call_command("setup", stdout=second, stderr=io.StringIO())
    assert calls[-1][1] is False
    assert User.objects.get(username="admin").check_password(first.getvalue().split()[-1])
    assert (second.getvalue(), User.objects.count()) == ("", 1)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match="Choose another"):
        call_command("serve", port=taken.getsockname()[1])


def test_the_secret_key_is_private_lasting_and_each_installations_own(tmp_path):
    one, other = data_folder(str(tmp_path / "one")), data_folder(str(tmp_path / "other"))
    assert stored_secret_key(one) == stored_secret_key(one) != stored_secret_key(other)
    assert stat.S_IMODE((one / "secret_key").stat().st_mode) == 0o600


def test_an_unusable_data_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ImproperlyConfigured, match="Set KUIKI_DATA_DIR"):
        data_folder(str(tmp_path / "file" / "data"))


def test_kuiki_offers_the_commands_of_every_app_except_those_for_developers():
    known_to_django = {name: app for name, app in get_commands().items() if app.startswith("kuiki.")}
    assert known_to_django.keys() - own_commands().keys() == {"flush", "untranslated"}
    assert own_commands().items() <= known_to_django.items()
