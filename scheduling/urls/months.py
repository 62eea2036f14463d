from django.urls import URLPattern, URLResolver, include, path

from scheduling.absences import views as absences
from scheduling.edits import history_views
from scheduling.months import settings_views
from scheduling.months import views as months
from scheduling.viewing import views as rosters
from scheduling.wishes import views as wishes

settings = [
    path("", settings_views.month_settings, name="month_settings"),
    path("wishes/", settings_views.edit_window, name="month_window"),
    path("rules/", settings_views.edit_rules, name="month_rules"),
    path("demand/", settings_views.edit_demand, name="month_demand"),
    path("last-duties/", settings_views.edit_prior_duties, name="prior_duties"),
    path("loads/new/", settings_views.add_special_load, name="new_special_load"),
    path("loads/<id:load_id>/remove/", settings_views.remove_special_load, name="remove_load"),
    path("pins/<id:pin_id>/remove/", settings_views.remove_pin, name="remove_pin"),
]

month: list[URLPattern | URLResolver] = [
    path("", months.overview, name="month"),
    path("progress/", months.progress, name="month_progress"),
    path("close/", months.close, name="close_month"),
    path("reopen/", months.reopen, name="reopen_month"),
    path("solve/", months.solve, name="solve_month"),
    path("stop/", months.stop, name="stop_solving"),
    path("publish/", months.publish, name="publish"),
    path("send-back/", months.send_back, name="send_back"),
    path("wishes/", wishes.own_wishes, name="wishes"),
    path("wishes/<id:person_id>/", wishes.wishes_for, name="wishes_for"),
    path("roster/", rosters.calendar, name="roster"),
    path("grid/", rosters.grid, name="grid"),
    path("statistics/", rosters.statistics, name="statistics"),
    path("history/", history_views.history, name="history"),
    path("history/<id:number>/", history_views.one_version, name="version"),
    path("history/<id:number>/restore/", history_views.restore, name="restore_version"),
    path("cover-with-on-call/", history_views.cover_with_on_call, name="cover_with_on_call"),
    path("give-back/<id:person_id>/", absences.give_back, name="give_back"),
    path("problem.json", settings_views.problem_file, name="problem_file"),
    path("settings/", include(settings)),
]

urlpatterns = [
    path("months/", months.month_list, name="months"),
    path("months/new/", months.open_month, name="open_month"),
    path("months/<month:first_day>/", include(month)),
]
