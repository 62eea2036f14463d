from django.urls import include, path

from scheduling.absences import views as absences
from scheduling.models import DateDemand, RedDay
from scheduling.setup import views as setup

remove = setup.remove_from_calendar

calendar = [
    path("", setup.calendar, name="calendar"),
    path("red/new/", setup.edit_red_day, name="new_red_day"),
    path("red/<id:record_id>/", setup.edit_red_day, name="red_day"),
    path("red/<id:record_id>/remove/", remove, {"model": RedDay}, "remove_red_day"),
    path("demand/new/", setup.edit_date_demand, name="new_date_demand"),
    path("demand/<id:record_id>/", setup.edit_date_demand, name="date_demand"),
    path("demand/<id:record_id>/remove/", remove, {"model": DateDemand}, "remove_date_demand"),
]

urlpatterns = [
    path("absences/", absences.absence_list, name="absences"),
    path("absences/new/", absences.edit_absence, name="new_absence"),
    path("absences/<id:absence_id>/", absences.edit_absence, name="absence"),
    path("absences/<id:absence_id>/remove/", absences.remove_absence, name="remove_absence"),
    path("people/<id:person_id>/active/", absences.set_active, name="set_active"),
    path("posts/", setup.post_list, name="posts"),
    path("posts/new/", setup.edit_post, name="new_post"),
    path("posts/<id:post_id>/", setup.edit_post, name="post"),
    path("calendar/", include(calendar)),
    path("rules/", setup.standing_rules, name="rules"),
]
