"""Settings, URLs, Celery and the `kuiki` command."""
