"""Throwaway servers on the loopback address, which end with the block that starts them."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import ROOT


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(*command: object) -> Iterator[None]:
    with subprocess.Popen(list(map(str, command)), cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.send_signal(signal.SIGTERM)


@contextmanager
def postgresql(folder: Path) -> Iterator[str]:
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    tools, port = Path(found or sys.exit("PostgreSQL's initdb is not installed.")).parent, free_port()
    user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
    folder.mkdir()
    if user:
        folder.parent.chmod(0o711)
        shutil.chown(folder, user)

    def tool(name: str, *arguments: object) -> None:
        command = [tools / name, "--pgdata", folder, *arguments]
        subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    tool("initdb", "--username", "kuiki", "--auth", "trust", "--encoding", "UTF8", "--locale", "C.UTF-8")
    tool("pg_ctl", "--log", folder / "log", "--options", f"-h 127.0.0.1 -p {port} -k {folder}", "--wait", "start")
    try:
        yield f"postgres://kuiki@127.0.0.1:{port}/postgres"
    finally:
        tool("pg_ctl", "--mode", "immediate", "stop")
