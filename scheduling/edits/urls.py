from django.urls import path

from scheduling.edits import call_up_views, history_views, views

PLACE = "days/<day:day>/<id:post_id>/<id:person_id>"

urlpatterns = [
    path(f"{PLACE}/", views.replace, name="replace"),
    path(f"{PLACE}/move/", views.move, name="move"),
    path(f"{PLACE}/confirm/", views.confirm, name="confirm_edit"),
    path(f"{PLACE}/pin/", views.pin, name="pin"),
    path(f"{PLACE}/cover/", call_up_views.cover, name="cover"),
    path("months/<month:key>/history/", history_views.history, name="history"),
    path("months/<month:key>/history/<id:number>/", history_views.one_version, name="version"),
    path(
        "months/<month:key>/history/<id:number>/restore/",
        history_views.restore,
        name="restore_version",
    ),
    path("months/<month:key>/history/<id:number>/undo/", history_views.undo, name="undo_version"),
    path(
        "months/<month:key>/cover-with-on-call/",
        call_up_views.cover_with_on_call,
        name="cover_with_on_call",
    ),
]
