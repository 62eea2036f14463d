from django.urls import include, path

urlpatterns = [
    path("", include(f"people.urls.{area}")) for area in ("account", "personnel", "onboarding")
]
