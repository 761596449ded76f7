"""The base of every `kuiki` command."""

import locale
import os
import re
import sys
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser, OutputWrapper
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation
from django.utils.translation import gettext as _

from kuiki.labels import UserError


def terminal_language() -> str:
    """KUIKI_LANGUAGE if set; otherwise Japanese on a Japanese system and English elsewhere."""
    chosen = os.environ.get("KUIKI_LANGUAGE") or locale.getlocale()[0] or os.environ.get("LANG", "")
    return "ja" if chosen.lower().startswith("ja") else "en"


def is_set_up() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


class ErrorOutput(OutputWrapper):
    """Django begins a failure with the name of its exception class, which means nothing to a user."""

    def write(self, msg: str = "", style_func: Any = None, ending: str | None = None) -> None:
        super().write(re.sub("^CommandError:", "kuiki:", msg), style_func, ending)


class KuikiCommand(BaseCommand):
    """Ends with a sentence and a non-zero exit when `handle` raises UserError."""

    needs_setup = True
    # System checks import every view, which would slow each command's start.
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--verbosity",
        "--version",
    }

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        return super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)

    def run_from_argv(self, argv: list[str]) -> None:
        self.stderr = ErrorOutput(sys.stderr)
        super().run_from_argv(argv)

    def execute(self, *args: Any, **options: Any) -> str | None:
        with translation.override(terminal_language()):
            try:
                if self.needs_setup and not is_set_up():
                    sentence = _("Kuiki is not set up in %(folder)s, or has been upgraded. Run `kuiki setup` first.")
                    raise UserError(sentence % {"folder": settings.DATA_DIR})
                return super().execute(*args, **options)
            except BrokenPipeError:
                raise
            except (UserError, OSError) as error:
                raise CommandError(str(error)) from error
            except OperationalError as error:
                cause = str(error).partition("\n")[0]
                raise CommandError(_("The database cannot be used: %(cause)s") % {"cause": cause}) from error

    def note(self, text: object) -> None:
        """Progress or a warning: to standard error, but not in an error's colour."""
        self.stderr.write(str(text), style_func=str)
