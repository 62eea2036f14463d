from django.urls import include, path

from roster_site import views

urlpatterns = [
    path("", include("people.urls")),
    path("", include("scheduling.urls")),
    path("status/", views.status, name="status"),
    path("status/backup/", views.download_backup, name="download_backup"),
]
