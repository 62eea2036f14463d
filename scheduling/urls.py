from django.urls import include, path

from common import converters  # noqa: F401 - the paths need them registered

ROOMS = (
    "absences",
    "advice",
    "edits",
    "home",
    "imports",
    "months",
    "notices",
    "papers",
    "setup",
    "swaps",
    "tally",
    "viewing",
    "wishes",
)

urlpatterns = [path("", include(f"scheduling.{room}.urls")) for room in ROOMS]
