"""The routes of every room that has any."""

from pathlib import Path

from django.urls import include, path

from common import converters  # noqa: F401 - the paths need them registered
from scheduling.roster import addresses  # noqa: F401 - and the month's converter

ROOMS = sorted(routes.parent.name for routes in Path(__file__).parent.glob("*/urls.py"))

urlpatterns = [path("", include(f"scheduling.{room}.urls")) for room in ROOMS]
