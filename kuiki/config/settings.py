"""Settings. Whatever differs between installations comes from the environment."""

import gc
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import environ

from kuiki.config import production
from kuiki.config.state import data_folder, stored_secret_key
from kuiki.ui.catalogs import compile_if_stale

env = environ.Env()

# Loading and computing make millions of short-lived tuples; at Python's default of 700 a third of their time is
# spent looking for cycles among them.
gc.set_threshold(100_000)

PRODUCTION = env.bool("KUIKI_PRODUCTION", False)
if PRODUCTION:
    production.refuse_unsafe(env)
BEHIND_TLS_PROXY = PRODUCTION and not env.bool("KUIKI_PLAIN_HTTP", False)
if BEHIND_TLS_PROXY:
    globals().update(production.behind_tls_proxy())
PROXY_COUNT = int(env.str("KUIKI_PROXY_COUNT", "") or BEHIND_TLS_PROXY)

PACKAGE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = data_folder(env.str("KUIKI_DATA_DIR", ""))
SECRET_KEY = env.str("KUIKI_SECRET_KEY", "") or stored_secret_key(DATA_DIR)
DEBUG = env.bool("KUIKI_DEBUG", False)
ALLOWED_HOSTS = [host.strip() for host in env.list("KUIKI_ALLOWED_HOSTS", default=["127.0.0.1", "localhost", "[::1]"])]

# `kuiki setup` calls each app's setup.install in this order.
INSTALLED_APPS = [
    "kuiki.config",
    "kuiki.ui",
    "kuiki.areas",
    "kuiki.jobs",
    "kuiki.factors",
    "kuiki.inventory",
    "kuiki.inventory.imports",
    "kuiki.plans",
    "kuiki.plans.reports",
    "kuiki.rollup",
    "kuiki.api",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "kuiki.config.health.health",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "kuiki.ui.middleware.language",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "kuiki.ui.middleware.ErrorPages",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]
FORM_RENDERER = "kuiki.ui.forms.FormRenderer"
ROOT_URLCONF = "kuiki.config.urls"
WSGI_APPLICATION = "kuiki.config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "kuiki.areas.context.area_and_roles",
            ],
        },
    }
]

# Storage

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": str(DATA_DIR / "kuiki.sqlite3")}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # With synchronous=NORMAL, a power cut could take back an edit that the page had called saved.
        # Each file of a national load rewrites much of one index, so the log is copied back only every 64 MB.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-65536; "
        "PRAGMA wal_autocheckpoint=16000",
        # A deferred transaction that goes on to write fails at once if another has written; an immediate one waits.
        "transaction_mode": "IMMEDIATE",
        "timeout": 300,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
MEDIA_ROOT = DATA_DIR / "files"
# A table of ten years by a few hundred indicators is one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

# Background jobs. With no broker they run in a thread of the server.

CELERY_BROKER_URL = env.str("KUIKI_BROKER_URL", "") or env.str("CELERY_BROKER_URL", "")
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 5, "socket_keepalive": True}
# A job needs only the database, so it goes on while the broker is away.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# A job that is silent for this long has lost its worker. A healthy one reports twelve times in the period.
JOB_SILENCE_SECONDS = env.float("KUIKI_JOB_SILENCE_SECONDS", 60)

# Signing in

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "kuiki.areas.backends.RoleBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "/sign-in/"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = LOGIN_URL
# Of an invitation or a link to set a new password.
PASSWORD_RESET_TIMEOUT = 7 * 24 * 60 * 60
# A whole city hall shares one address, so one person's mistakes must not lock out the rest.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "kuiki.areas.addresses.client_address"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "areas/locked_out.html"
AXES_VERBOSE = False
# The audit log has every sign-in, and the staff pages lift a pause.
AXES_ENABLE_ADMIN = False
AXES_DISABLE_ACCESS_LOG = True

# The API

# For each user; 0 lifts the limit. The default allows some sixteen requests for each of 北海道's municipalities.
API_REQUESTS_PER_MINUTE = env.int("KUIKI_API_REQUESTS_PER_MINUTE", 3000)
# Of a token from `kuiki adduser`. One made in the browser has the lifetime chosen there.
REST_KNOX = {"TOKEN_TTL": timedelta(days=env.int("KUIKI_API_TOKEN_DAYS", 365))}
KNOX_TOKEN_MODEL = "knox.AuthToken"  # its default, which migrations read from here
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["kuiki.api.tokens.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["kuiki.api.formats.JSONParser"],
    "DEFAULT_SCHEMA_CLASS": "kuiki.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "kuiki.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Kuiki API",
    "VERSION": "1",
    "DESCRIPTION": "Years are fiscal years. A figure that is missing is `null`, never 0. Every GET also answers in CSV "
    "with `?format=csv`. Sentences are Japanese, or English with `Accept-Language: en`.",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    # Without the hook that makes each list of choices a component, which needs a name for every one.
    "POSTPROCESSING_HOOKS": [],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        # The hash is that of an empty <style>, which Plotly adds and then fills through the CSS object model.
        "style-src": ["'self'", "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"],
        # The one style attribute allowed is `font-weight:bold`, which Plotly sets for <b> in a hover template.
        "style-src-attr": ["'unsafe-hashes'", "'sha256-wkY2X5hecQzbhnFCqvTpwrUJ1f4X8LH5WFjYUzv1wmU='"],
        # Plotly draws a chart into such an image to save it as PNG.
        "img-src": ["'self'", "data:", "blob:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

# Language

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LANGUAGE_COOKIE_SAMESITE = "Lax"
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = "Asia/Tokyo"
compile_if_stale()

# Static files are served from the packages that hold them, so there is nothing to collect.

STATIC_URL = "/static/"
_plotly = find_spec("plotly")
STATICFILES_DIRS = [("plotly", Path(_plotly.origin).with_name("package_data"))] if _plotly and _plotly.origin else []
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("KUIKI_LOG_LEVEL", "WARNING")},
    "loggers": {
        "django": {"handlers": []},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
