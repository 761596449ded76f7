import os
import socket
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandParser, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _
from waitress import create_server

from kuiki.jobs.recovery import start_watchdog
from kuiki.labels import UserError
from kuiki.ui.commands import KuikiCommand

HOST = "127.0.0.1"


class Command(KuikiCommand):
    help = "Set up if needed, then serve Kuiki on this computer"
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes a free one")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        with self.listen(port) as listener:
            call_command("setup", sample=self.is_first_run(), stdout=self.stdout, stderr=self.stderr)
            connection.close()
            server = create_server(get_wsgi_application(), sockets=[listener], threads=8, ident="Kuiki")
            if not settings.CELERY_BROKER_URL:
                start_watchdog()
            address = f"http://{HOST}:{listener.getsockname()[1]}/"
            self.stdout.write(_("Open %(address)s in a browser. Ctrl+C stops Kuiki.") % {"address": address})
            self.stdout.flush()
            server.run()

    def listen(self, port: int) -> socket.socket:
        """Take the port first, so that a second Kuiki stops before it touches the database."""
        try:
            return socket.create_server((HOST, port))
        except (OSError, OverflowError) as error:
            cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else "0–65535"
            sentence = _("Port %(port)s cannot be used (%(cause)s). Choose another with --port.")
            raise UserError(sentence % {"port": port, "cause": cause}) from error

    def is_first_run(self) -> bool:
        # Setup makes the administrator last, so a first run that was cut short still counts as the first.
        return User._meta.db_table not in connection.introspection.table_names() or not User.objects.exists()
