from django.urls import path

from scheduling.papers import feed_views
from scheduling.papers import views as paperwork
from scheduling.tally import views as tally

urlpatterns = [
    path("tally/", tally.tally, name="tally"),
    path("tally/tally.xlsx", tally.tally_spreadsheet, {"extension": "xlsx"}, name="tally_xlsx"),
    path("tally/tally.csv", tally.tally_spreadsheet, {"extension": "csv"}, name="tally_csv"),
    path("print/", paperwork.paperwork, name="paperwork"),
    path("print/days.pdf", paperwork.roster_file, {"layout": "day"}, name="roster_by_day"),
    path("print/people.pdf", paperwork.roster_file, {"layout": "person"}, name="roster_by_person"),
    path("print/grid.xlsx", paperwork.grid_file, {"extension": "xlsx"}, name="grid_xlsx"),
    path("print/grid.csv", paperwork.grid_file, {"extension": "csv"}, name="grid_csv"),
    path("print/bulletin/<day:day>.pdf", paperwork.bulletin_pdf, name="bulletin_pdf"),
    path("account/calendar/", feed_views.feed, name="feed"),
    path("account/calendar/renew/", feed_views.renew_feed, name="renew_feed"),
    path("account/calendar/revoke/", feed_views.revoke_feed, name="revoke_feed"),
    path("feeds/<slug:secret>.ics", feed_views.feed_file, name="feed_file"),
]
