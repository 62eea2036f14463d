from django.urls import include, path

urlpatterns = [
    path("", include("people.urls")),
    path("", include("scheduling.urls")),
    path("status/", include("roster_site.status.urls")),
    path("status/", include("roster_site.mail.urls")),
    path("status/", include("roster_site.backups.urls")),
]

handler400 = "roster_site.diagnosis.error_pages.bad_request"
handler500 = "roster_site.diagnosis.error_pages.server_error"
