from django.urls import path

from people.personnel import views

urlpatterns = [
    path("people/", views.people_list, name="people"),
    path("people/new/", views.edit_person, name="new_person"),
    path("people/<int:person_id>/", views.edit_person, name="person"),
    path("qualifications/new/", views.edit_qualification, name="new_qualification"),
    path("qualifications/<int:qualification_id>/", views.edit_qualification, name="qualification"),
]
