from django.urls import path

from scheduling.viewing import views

urlpatterns = [
    path("roster/", views.current_roster, name="current_roster"),
    path("today/", views.today, name="today"),
    path("days/<day:day>/", views.one_day, name="day"),
    path("months/<month:first_day>/roster/", views.calendar, name="roster"),
    path("months/<month:first_day>/grid/", views.grid, name="grid"),
    path("months/<month:first_day>/statistics/", views.statistics, name="statistics"),
]
