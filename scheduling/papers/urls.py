from django.urls import path

from scheduling.papers import feed_views, views

urlpatterns = [
    path("print/", views.paperwork, name="paperwork"),
    path("print/days.pdf", views.roster_file, {"layout": "day"}, name="roster_by_day"),
    path("print/people.pdf", views.roster_file, {"layout": "person"}, name="roster_by_person"),
    path("print/days-since.pdf", views.roster_file, {"layout": "days_since"}, name="days_since"),
    path("print/grid.xlsx", views.grid_file, {"extension": "xlsx"}, name="grid_xlsx"),
    path("print/grid.csv", views.grid_file, {"extension": "csv"}, name="grid_csv"),
    path("print/bulletin/<day:day>.pdf", views.bulletin_pdf, name="bulletin_pdf"),
    path("account/calendar/", feed_views.feed, name="feed"),
    path("account/calendar/renew/", feed_views.renew_feed, name="renew_feed"),
    path("account/calendar/revoke/", feed_views.revoke_feed, name="revoke_feed"),
    path("feeds/<slug:secret>.ics", feed_views.feed_file, name="feed_file"),
]
