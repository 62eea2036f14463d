from django.urls import path

from scheduling.imports import views

urlpatterns = [
    path("people/import/", views.import_page, {"page": views.PEOPLE}, name="import_people"),
    path("absences/import/", views.import_page, {"page": views.ABSENCES}, name="import_absences"),
    path("tally/import/", views.import_page, {"page": views.TALLIES}, name="import_tallies"),
]
