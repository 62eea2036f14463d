from django.urls import path

from scheduling.viewing import day_views, month_views

urlpatterns = [
    path("roster/", month_views.current_roster, name="current_roster"),
    path("today/", day_views.today, name="today"),
    path("days/<day:day>/", day_views.one_day, name="day"),
    path("months/<month:key>/roster/", month_views.calendar, name="roster"),
    path("months/<month:key>/grid/", month_views.grid, name="grid"),
    path("months/<month:key>/statistics/", month_views.statistics, name="statistics"),
]
