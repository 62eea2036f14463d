from django.urls import path

from scheduling.models import DateDemand, RedDay
from scheduling.setup.calendar import views as calendar
from scheduling.setup.posts import views as posts
from scheduling.setup.rosters import views as rosters
from scheduling.setup.rosters.keepers import edit_keepers
from scheduling.setup.rules import standing_rules
from scheduling.setup.ticking import views as ticking

urlpatterns = [
    path("posts/", posts.post_list, name="posts"),
    path("posts/new/", posts.edit_post, name="new_post"),
    path("posts/order/", posts.order_posts, name="order_posts"),
    path("posts/<id:post_id>/", posts.edit_post, name="post"),
    path("posts/<id:post_id>/close/", posts.close_post, name="close_post"),
    path("posts/<id:post_id>/remove/", posts.remove_post, name="remove_post"),
    path("rosters/", rosters.roster_list, name="rosters"),
    path("rosters/new/<slug:start>/", rosters.add_roster, name="new_roster"),
    path("rosters/order/", rosters.order_rosters, name="order_rosters"),
    path("rosters/keepers/", edit_keepers, name="keepers"),
    path("rosters/members/", rosters.preview_members, name="preview_members"),
    path("rosters/<id:roster_id>/", rosters.edit_roster, name="edit_roster"),
    path("rosters/<id:roster_id>/rules/", standing_rules, name="roster_rules"),
    path("rosters/<id:roster_id>/split/", rosters.split_roster, name="split_roster"),
    path("rosters/<id:roster_id>/close/", rosters.close_roster, name="close_roster"),
    path("rosters/<id:roster_id>/remove/", rosters.remove_roster, name="remove_roster"),
    path("people/several/", ticking.tick_people, name="tick_people"),
    path("rules/", standing_rules, name="rules"),
    path("calendar/", calendar.calendar, name="calendar"),
    path("calendar/holidays/", calendar.add_holidays, name="add_holidays"),
    path("calendar/red/new/", calendar.edit_red_day, name="new_red_day"),
    path("calendar/red/<id:record_id>/", calendar.edit_red_day, name="red_day"),
    path(
        "calendar/red/<id:record_id>/remove/",
        calendar.remove_from_calendar,
        {"model": RedDay},
        name="remove_red_day",
    ),
    path("calendar/demand/new/", calendar.add_date_demand, name="new_date_demand"),
    path("calendar/demand/<id:record_id>/", calendar.edit_date_demand, name="date_demand"),
    path(
        "calendar/demand/<id:record_id>/remove/",
        calendar.remove_from_calendar,
        {"model": DateDemand},
        name="remove_date_demand",
    ),
]
