"""The one settings file. docs/settings.md lists the variables that it reads."""

from datetime import timedelta
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF
from django.http.request import split_domain_port

from roster_site.configuration import environment as env
from roster_site.configuration import folders, settings_file

django_stubs_ext.monkeypatch()

DATA_DIR = folders.data_dir()
folders.create_private(DATA_DIR)
settings_file.load(DATA_DIR)

IS_DEMO = env.flag("ESCALA_IS_DEMO")  # Set by `escala demo` alone.
DEBUG = env.flag("ESCALA_DEBUG")
SECRET_KEY = env.text("ESCALA_SECRET_KEY") or folders.stored_secret(DATA_DIR / "secret-key")

# The address that people type; links in mail and on printed slips use it.
PUBLIC_URL = env.site_address("ESCALA_PUBLIC_URL")
ALLOWED_HOSTS = [
    "127.0.0.1",
    "localhost",
    *env.text("ESCALA_ALLOWED_HOSTS").replace(",", " ").split(),
]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(split_domain_port(urlsplit(PUBLIC_URL).netloc)[0])
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]

# An https address means that a proxy ends TLS, and tells the scheme and the visitor's address.
HAS_TLS = PUBLIC_URL.startswith("https:")
TRUSTED_PROXY = env.text("ESCALA_TRUSTED_PROXY", "127.0.0.1" if HAS_TLS else "")
if HAS_TLS:
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "__Host-sessionid", "__Host-csrftoken"
SESSION_EXPIRE_AT_BROWSER_CLOSE = CSRF_COOKIE_HTTPONLY = True
LARGEST_REQUEST_BYTES = 20 * 2**20

INSTALLED_APPS = [
    "roster_site",
    "scheduling",
    "preferences",
    "people",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "csp",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
]

MIDDLEWARE = [
    "roster_site.status.health.probe_middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "people.access.middleware.unit_middleware",
    "people.access.middleware.idle_middleware",
    "people.access.middleware.GateMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "roster_site.urls"
WSGI_APPLICATION = "roster_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folders.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "roster_site.navigation.menu",
            ],
            "libraries": {
                "advice": "scheduling.advice.tags",
                "tally": "scheduling.tally.tags",
            },
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "scheduling.viewing.tags",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES = {
    "default": env.database("DATABASE_URL")
    or {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "escala.sqlite3"}
}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # Writers queue for the lock at the start of a transaction instead of failing halfway.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "people.Person"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
OTP_TOTP_ISSUER = "Escala"

AUTHENTICATION_BACKENDS = ["people.access.throttling.ThrottledBackend"]
# Name and address together: one soldier's mistakes never shut the guardroom's computer.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "people.access.throttling.account_key"
AXES_LOCKOUT_CALLABLE = "people.access.throttling.paused"
# Axes stores the rest of a failed form.
AXES_SENSITIVE_PARAMETERS = ["username", "old_password", "new_password1", "new_password2"]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],  # Bootstrap draws form controls with inline images.
        "base-uri": [NONE],
        "object-src": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LANGUAGE_CODE = "pt-br"
LANGUAGES = [("pt-br", "Português"), ("en", "English")]
LOCALE_PATHS = [folders.ASSETS / "locale"]
FORMAT_MODULE_PATH = "roster_site.formats"
TIME_ZONE = "UTC"  # The unit's own zone is a row in the database.

STATIC_URL = "/static/"
STATICFILES_DIRS = [folders.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # Nobody has to run collectstatic.
WHITENOISE_MAX_AGE = 600

# With EMAIL_URL. Without it, the admin may set up mail on a page.
SENDS_MAIL = bool(env.text("EMAIL_URL"))
vars().update(env.mail_server("EMAIL_URL"))
EMAIL_BACKEND = "roster_site.mail.backend.Backend"
MAIL_CARRIER = "roster_site.mail.carrier"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.text("ESCALA_MAIL_FROM", "escala@localhost")

SOLVE_SECONDS = env.seconds("ESCALA_SOLVE_SECONDS", 120)
CP_SAT_ONLY = env.flag("ESCALA_CP_SAT_ONLY")
HEARTBEAT_TIMEOUT_SECONDS = env.seconds("ESCALA_HEARTBEAT_TIMEOUT", 45, least=2)
HOUSEKEEPING_SECONDS = env.seconds("ESCALA_HOUSEKEEPING_SECONDS", 20)

TIMED_TASKS = [
    "scheduling.tasks.keep_house",
    "scheduling.tasks.send_mail",
    "roster_site.tasks.back_up",
    "roster_site.tasks.prove_solver",
]

# Without a broker, the server runs jobs itself.
REDIS_URL = env.broker("REDIS_URL")
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": env.text("ESCALA_REDIS_PREFIX", "escala:"),
    "visibility_timeout": 6 * 3600,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE = {
    task: {
        "task": task,
        "schedule": HOUSEKEEPING_SECONDS,
        "options": {"expires": HOUSEKEEPING_SECONDS},
    }
    for task in TIMED_TASKS
}

LOG_FILE = DATA_DIR / "escala.log"
LOG_FORMAT = "%(asctime)s %(levelname)s %(name)s: %(message)s"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "frank": {"format": LOG_FORMAT},
        "discreet": {"class": "roster_site.logs.DiscreetFormatter", "format": LOG_FORMAT},
    },
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "frank" if DEBUG else "discreet",
        },
        "file": {"()": "roster_site.logs.SharedFile", "path": LOG_FILE, "formatter": "discreet"},
    },
    "root": {"handlers": ["console", "file"], "level": "WARNING"},
    "loggers": {name: {"level": "ERROR"} for name in ("django", "axes")},
}
