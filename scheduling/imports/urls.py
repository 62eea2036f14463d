from django.urls import path

from scheduling.imports import views

urlpatterns = [
    path("people/import/", views.import_page, {"page": views.PEOPLE}, name="import_people"),
    path("absences/import/", views.import_page, {"page": views.ABSENCES}, name="import_absences"),
    path("tally/import/", views.import_tallies, name="import_tallies"),
    path("tally/import/<id:roster_id>/", views.import_tallies, name="import_roster_tallies"),
    path("duties/import/", views.import_duties, name="import_duties"),
    path("duties/import/<id:roster_id>/", views.import_duties, name="import_roster_duties"),
    path("months/<month:key>/wishes/import/", views.import_wishes, name="import_wishes"),
    path(
        "queue/<id:roster_id>/last-duties/import/",
        views.import_last_duties,
        name="import_last_duties",
    ),
]
