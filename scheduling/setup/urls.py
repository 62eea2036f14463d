from django.urls import path

from scheduling.models import DateDemand, RedDay
from scheduling.setup import views

urlpatterns = [
    path("start/", views.checklist, name="checklist"),
    path("posts/", views.post_list, name="posts"),
    path("posts/new/", views.edit_post, name="new_post"),
    path("posts/<id:post_id>/", views.edit_post, name="post"),
    path("rules/", views.standing_rules, name="rules"),
    path("calendar/", views.calendar, name="calendar"),
    path("calendar/holidays/", views.add_holidays, name="add_holidays"),
    path("calendar/red/new/", views.edit_red_day, name="new_red_day"),
    path("calendar/red/<id:record_id>/", views.edit_red_day, name="red_day"),
    path(
        "calendar/red/<id:record_id>/remove/",
        views.remove_from_calendar,
        {"model": RedDay},
        name="remove_red_day",
    ),
    path("calendar/demand/new/", views.edit_date_demand, name="new_date_demand"),
    path("calendar/demand/<id:record_id>/", views.edit_date_demand, name="date_demand"),
    path(
        "calendar/demand/<id:record_id>/remove/",
        views.remove_from_calendar,
        {"model": DateDemand},
        name="remove_date_demand",
    ),
]
