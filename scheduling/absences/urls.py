from django.urls import path

from people.models import Absence
from scheduling.absences import views
from scheduling.models import ImposedDuty, WeeklyUnavailability

ABSENCE = {"model": Absence, "then": "absences"}
WEEKLY = {"model": WeeklyUnavailability, "then": "weekly_unavailabilities"}
IMPOSED = {"model": ImposedDuty, "then": "imposed_duties"}

urlpatterns = [
    path("absences/", views.absence_list, name="absences"),
    path("absences/new/", views.edit_absence, name="new_absence"),
    path("absences/<id:record_id>/", views.edit_absence, name="absence"),
    path("absences/<id:record_id>/remove/", views.remove, ABSENCE, name="remove_absence"),
    path("absences/weekly/", views.weekly_list, name="weekly_unavailabilities"),
    path("absences/weekly/new/", views.edit_weekly, name="new_weekly"),
    path("absences/weekly/<id:record_id>/", views.edit_weekly, name="weekly"),
    path("absences/weekly/<id:record_id>/remove/", views.remove, WEEKLY, name="remove_weekly"),
    path("absences/imposed/", views.imposed_list, name="imposed_duties"),
    path("absences/imposed/new/", views.edit_imposed, name="new_imposed"),
    path("absences/imposed/<id:record_id>/", views.edit_imposed, name="imposed"),
    path("absences/imposed/<id:record_id>/remove/", views.remove, IMPOSED, name="remove_imposed"),
    path("people/<id:person_id>/active/", views.set_active, name="set_active"),
    path("months/<month:key>/give-back/<id:person_id>/", views.give_back, name="give_back"),
]
