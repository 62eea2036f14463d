from django.urls import include, path

ROOMS = ("access", "audit", "personnel", "unit")

urlpatterns = [path("", include(f"people.{room}.urls")) for room in ROOMS]
