"""The `kuiki` command: Kuiki's management commands, without Django's own in the way."""

import atexit
import difflib
import gc
import io
import os
import sys
from pathlib import Path

from kuiki import __version__

PACKAGE = Path(__file__).resolve().parent.parent


# For developers, through manage.py.
UNLISTED = {"flush", "untranslated"}


def own_commands() -> dict[str, str]:
    """Each command's name with its app, found without starting Django."""
    # An app may lie inside another, as kuiki.plans.reports does.
    paths = [path for apps in ("*", "*/*") for path in PACKAGE.glob(f"{apps}/management/commands/[!_]*.py")]
    found = {path.stem: ".".join(path.parents[2].relative_to(PACKAGE.parent).parts) for path in paths}
    return {name: found[name] for name in sorted(found.keys() - UNLISTED)}


def usage() -> str:
    import django
    from django.core.management import load_command_class

    django.setup()
    lines = [f"  {name:<14}{load_command_class(app, name).help}" for name, app in own_commands().items()]
    closing = "`kuiki COMMAND --help` describes one. State is kept in KUIKI_DATA_DIR."
    return "\n".join(["usage: kuiki COMMAND [options]", "", *lines, "", closing])


def main() -> None:
    name = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if name == "--version":
        print(f"kuiki {__version__}")
    elif name in ("--help", "-h", "help"):
        manage(show_usage=len(sys.argv) <= 2 or name != "help")
    elif name in own_commands():
        manage()
    else:
        close = difflib.get_close_matches(name, own_commands(), n=1)
        hint = f"Did you mean `kuiki {close[0]}`?" if close else "`kuiki --help` lists the commands."
        sys.exit(f"kuiki has no command {name!r}. {hint}")


def manage(show_usage: bool = False) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kuiki.config.settings")
    # Looking for garbage among objects that are about to go with the process would add a tenth to a command.
    atexit.register(gc.freeze)
    # Redirected output is UTF-8 whatever the system's code page, so that a script reads the same bytes everywhere.
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")

    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        settings.INSTALLED_APPS  # noqa: B018 (Django would hide a mistake in the environment behind "unknown command")
        if show_usage:
            print(usage())
        else:
            execute_from_command_line(sys.argv)
        sys.stdout.flush()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader (`head`, say) has had enough. Python flushes once more on exit, so give it somewhere to write.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
