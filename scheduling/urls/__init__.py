from django.urls import include, path

from common import converters  # noqa: F401 - the paths below need them registered

urlpatterns = [
    path("", include(f"scheduling.urls.{area}"))
    for area in ("everyday", "months", "setup", "onboarding", "paperwork", "advice")
]
