"""The folder in which an installation keeps its state."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path


def data_folder(chosen: str) -> Path:
    folder = Path(chosen).expanduser().resolve() if chosen else user_data_path("kuiki", appauthor=False)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from error
    return folder


def stored_secret_key(folder: Path) -> str:
    """The installation's secret key, made on first use and readable by its owner alone."""
    path = folder / "secret_key"
    try:
        if not path.exists() or not path.stat().st_size:
            # Appending lets processes that start together agree: each of them reads the first line.
            with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "w") as file:
                file.write(secrets.token_urlsafe(50) + "\n")
        return path.read_text().partition("\n")[0]
    except OSError as error:
        raise _unusable(folder, error) from error


def _unusable(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"Kuiki cannot keep its data in {folder} ({error.strerror}). Set KUIKI_DATA_DIR to a folder it may write to."
    )
