from django.urls import path

from roster_site.backups import views

urlpatterns = [
    path("backup/", views.download_backup, name="download_backup"),
    path("backups/", views.overview, name="backups"),
    path("backups/now/", views.back_up_now, name="back_up_now"),
]
