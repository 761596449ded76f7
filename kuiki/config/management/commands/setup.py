from importlib import import_module
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import CommandParser, call_command
from django.utils.module_loading import module_has_submodule
from django.utils.translation import gettext as _

from kuiki.areas.accounts import create_first_administrator
from kuiki.ui.commands import KuikiCommand, is_set_up


class Command(KuikiCommand):
    help = "Create or upgrade the database and install the bundled factors; safe to repeat"
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--sample", action="store_true", help="also install the fictional sample prefecture")

    def handle(self, *args: Any, sample: bool, **options: Any) -> None:
        if not is_set_up():
            self.note(_("Preparing the database…"))
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        for app in apps.get_app_configs():
            if app.name.startswith("kuiki.") and module_has_submodule(app.module, "setup"):
                import_module(f"{app.name}.setup").install(sample=sample)
        self.note(_("Kuiki is set up. Its data is in %(folder)s.") % {"folder": settings.DATA_DIR})
        if administrator := create_first_administrator():
            name, password = administrator
            self.stdout.write(_("Sign in as the administrator. The password is shown only this once."))
            self.stdout.write("  " + _("User name: %(name)s") % {"name": name})
            self.stdout.write("  " + _("Password: %(password)s") % {"password": password})
            self.stdout.flush()
