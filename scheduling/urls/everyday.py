from django.urls import include, path

from scheduling.edits import views as changes
from scheduling.home import views as home
from scheduling.notices import views as notice_views
from scheduling.swaps import views as swaps
from scheduling.viewing import views as rosters
from scheduling.wishes import views as wishes

place = [
    path("", changes.replace, name="replace"),
    path("move/", changes.move, name="move"),
    path("confirm/", changes.confirm, name="confirm_edit"),
    path("pin/", changes.pin, name="pin"),
    path("cover/", changes.cover, name="cover"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("help/", home.help_page, name="help"),
    path("notices/", notice_views.notice_list, name="notices"),
    path("notices/<id:notice_id>/acknowledge/", notice_views.acknowledge, name="acknowledge"),
    path("wishes/", wishes.current_wishes, name="current_wishes"),
    path("roster/", rosters.current_roster, name="current_roster"),
    path("today/", rosters.today, name="today"),
    path("days/<day:day>/", rosters.one_day, name="day"),
    path("days/<day:day>/<id:post_id>/<id:person_id>/", include(place)),
    path("swaps/", swaps.swap_list, name="swaps"),
    path("swaps/new/<day:day>/<id:person_id>/", swaps.new_swap, name="new_swap"),
    path("swaps/<id:swap_id>/answer/", swaps.answer, name="answer_swap"),
    path("swaps/<id:swap_id>/withdraw/", swaps.withdraw, name="withdraw_swap"),
    path("swaps/<id:swap_id>/decide/", swaps.decide, name="decide_swap"),
]
