from django.urls import path

from scheduling.viewing import views

urlpatterns = [
    path("roster/", views.current_roster, name="current_roster"),
    path("today/", views.today, name="today"),
    path("days/<day:day>/", views.one_day, name="day"),
    path("months/<month:key>/roster/", views.calendar, name="roster"),
    path("months/<month:key>/grid/", views.grid, name="grid"),
    path("months/<month:key>/statistics/", views.statistics, name="statistics"),
]
