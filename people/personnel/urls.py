from django.urls import path

from people.personnel import views

urlpatterns = [
    path("people/", views.people_list, name="people"),
    path("qualifications/new/", views.edit_qualification, name="new_qualification"),
    path("qualifications/<int:qualification_id>/", views.edit_qualification, name="qualification"),
]
