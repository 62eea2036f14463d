from django.urls import path

from scheduling.papers import bulletin_views, feed_views, views

urlpatterns = [
    path("print/", views.paperwork, name="paperwork"),
    path("print/days.pdf", views.roster_file, {"layout": "day"}, name="roster_by_day"),
    path("print/people.pdf", views.roster_file, {"layout": "person"}, name="roster_by_person"),
    path("print/posts.pdf", views.roster_file, {"layout": "post"}, name="roster_by_post"),
    path("print/days-since.pdf", views.roster_file, {"layout": "days_since"}, name="days_since"),
    path("print/grid.xlsx", views.grid_file, {"extension": "xlsx"}, name="grid_xlsx"),
    path("print/grid.csv", views.grid_file, {"extension": "csv"}, name="grid_csv"),
    path(
        "print/bulletin/<day:day>.pdf",
        bulletin_views.bulletin_file,
        {"extension": "pdf"},
        name="bulletin_pdf",
    ),
    path(
        "print/bulletin/<day:day>.docx",
        bulletin_views.bulletin_file,
        {"extension": "docx"},
        name="bulletin_docx",
    ),
    path("print/bulletin/<day:day>/notes/", bulletin_views.notes, name="bulletin_notes"),
    path("print/bulletin/form/", bulletin_views.set_up, name="bulletin_form"),
    path("print/swap.pdf", views.blank_swap_file, name="blank_swap_form"),
    path("print/swaps/<id:swap_id>.pdf", views.swap_file, name="swap_form"),
    path("account/calendar/", feed_views.feed, name="feed"),
    path("account/calendar/renew/", feed_views.renew_feed, name="renew_feed"),
    path("account/calendar/revoke/", feed_views.revoke_feed, name="revoke_feed"),
    path("feeds/<slug:secret>.ics", feed_views.feed_file, name="feed_file"),
]
