from django.urls import path

from people.models import QualificationHeld, RankHeld
from scheduling.profiles import views

PERSON = "people/<id:person_id>"

urlpatterns = [
    path("people/new/", views.edit_person, name="new_person"),
    path(f"{PERSON}/", views.edit_person, name="person"),
    path(f"{PERSON}/profile/", views.profile, name="profile"),
    path(f"{PERSON}/promotion/", views.promote, name="promote"),
    path(f"{PERSON}/qualification/", views.change_qualification, name="change_qualification"),
    path(f"{PERSON}/leaving/", views.set_leaving, name="set_leaving"),
    path(
        f"{PERSON}/promotion/<id:change_id>/remove/",
        views.take_back,
        {"model": RankHeld},
        name="remove_promotion",
    ),
    path(
        f"{PERSON}/qualification/<id:change_id>/remove/",
        views.take_back,
        {"model": QualificationHeld},
        name="remove_qualification_change",
    ),
]
