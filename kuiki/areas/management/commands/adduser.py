import sys
from getpass import getpass
from typing import Any

from axes.utils import reset as unlock
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import CommandParser
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.models import AuthToken

from kuiki.areas import audit
from kuiki.areas.accounts import add_user, random_password, record_new_password
from kuiki.areas.codes import get_area
from kuiki.areas.models import Role, Topic
from kuiki.labels import Label, UserError
from kuiki.ui.commands import KuikiCommand

TOKEN_MADE = Label("{name}のAPIトークンを作成しました。", "Made an API token for {name}.")


class Command(KuikiCommand):
    help = "Add a user, or give an existing one another role"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--area", help="the area's code; for viewer, editor and prefecture")
        parser.add_argument("--token", action="store_true", help="ask nothing, and print an API token as the last line")
        parser.add_argument("--reset-password", action="store_true", help="give an existing user a new password")

    def handle(self, *args: Any, name: str, role: str, area: str | None, token: bool, **options: Any) -> None:
        is_new = not User.objects.filter(username=name).exists()
        needs_password = options["reset_password"] or (is_new and not token)
        # Asked before the transaction, which on SQLite would hold up everyone else while someone types.
        typed = self.ask_password(name) if needs_password and not token and sys.stdin.isatty() else ""
        password = typed or random_password()
        with transaction.atomic():
            user = add_user(name, role, get_area(area) if area else None)
            if needs_password:
                user.set_password(password)
                user.save(update_fields=["password"])
                unlock(username=name)
                record_new_password(user)
        self.note(f"{name}: " + ", ".join(map(str, user.memberships.all())))
        if needs_password and not typed:
            self.stdout.write(_("Password: %(password)s") % {"password": password})
        if token:
            stored, secret = AuthToken.objects.create(user)
            audit.record(Topic.ACCOUNTS, TOKEN_MADE.format(name=name), about=user)
            self.note(_("The token expires on %(day)s.") % {"day": timezone.localdate(stored.expiry)})
            self.stdout.write(secret)

    def ask_password(self, name: str) -> str:
        password = getpass(_("Password (leave empty to have one made): "))
        if password:
            try:
                validate_password(password, User(username=name))
            except ValidationError as error:
                raise UserError(" ".join(error.messages)) from error
            if getpass(_("The same password again: ")) != password:
                raise UserError(_("The two passwords differ. Nothing was changed."))
        return password
