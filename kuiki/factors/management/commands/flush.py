from typing import Any

from django.core.management.commands import flush

from kuiki.factors import locks


class Command(flush.Command):
    """Django's own command, which the locks on published editions would otherwise stop."""

    def handle(self, **options: Any) -> None:
        with locks.lifted(options["database"]):
            super().handle(**options)
