from django.urls import path

from people.views import personnel

urlpatterns = [
    path("people/", personnel.people_list, name="people"),
    path("people/new/", personnel.edit_person, name="new_person"),
    path("people/<int:person_id>/", personnel.edit_person, name="person"),
    path("qualifications/new/", personnel.edit_qualification, name="new_qualification"),
    path(
        "qualifications/<int:qualification_id>/", personnel.edit_qualification, name="qualification"
    ),
]
