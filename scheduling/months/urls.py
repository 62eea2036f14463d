from django.urls import path

from scheduling.months import approving, overview, views
from scheduling.months.afresh.views import afresh
from scheduling.months.past_days import past_days
from scheduling.months.settings import views as settings

urlpatterns = [
    path("months/", views.month_list, name="months"),
    path("months/new/", views.open_month, name="open_month"),
    path("months/<month:key>/", overview.overview, name="month"),
    path("months/<month:key>/progress/", overview.progress, name="month_progress"),
    path("months/<month:key>/close/", views.close, name="close_month"),
    path("months/<month:key>/reopen/", views.reopen, name="reopen_month"),
    path("months/<month:key>/solve/", views.solve, name="solve_month"),
    path("months/<month:key>/stop/", views.stop, name="stop_solving"),
    path("months/<month:key>/publish/", approving.publish, name="publish"),
    path("months/<month:key>/send-back/", approving.send_back, name="send_back"),
    path("months/<month:key>/afresh/", afresh, name="afresh"),
    path("months/<month:key>/delete/", views.delete, name="delete_month"),
    path("months/<month:key>/past-days/", past_days, name="past_days"),
    path("months/<month:key>/remedy/undo/", views.undo_remedies, name="undo_remedies"),
    path("clock/confirm/", views.confirm_clock, name="confirm_clock"),
    path("months/<month:key>/problem.json", settings.problem_file, name="problem_file"),
    path("months/<month:key>/settings/", settings.month_settings, name="month_settings"),
    path("months/<month:key>/settings/wishes/", settings.edit_window, name="month_window"),
    path("months/<month:key>/settings/rules/", settings.edit_rules, name="month_rules"),
    path("months/<month:key>/settings/demand/", settings.edit_demand, name="month_demand"),
    path(
        "months/<month:key>/settings/last-duties/",
        settings.edit_prior_duties,
        name="prior_duties",
    ),
    path(
        "months/<month:key>/settings/loads/new/",
        settings.add_special_load,
        name="new_special_load",
    ),
    path(
        "months/<month:key>/settings/loads/<id:load_id>/remove/",
        settings.remove_special_load,
        name="remove_load",
    ),
    path(
        "months/<month:key>/settings/pins/<id:pin_id>/remove/",
        settings.remove_pin,
        name="remove_pin",
    ),
]
