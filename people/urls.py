from django.urls import path

from people.views import account, personnel

urlpatterns = [
    path("login/", account.login, name="login"),
    path("logout/", account.logout, name="logout"),
    path("welcome/<str:token>/", account.first_admin, name="first_admin"),
    path("language/", account.set_language, name="set_language"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="change_password"),
    path("people/", personnel.people_list, name="people"),
    path("people/new/", personnel.edit_person, name="new_person"),
    path("people/<int:person_id>/", personnel.edit_person, name="person"),
    path("qualifications/new/", personnel.edit_qualification, name="new_qualification"),
    path(
        "qualifications/<int:qualification_id>/", personnel.edit_qualification, name="qualification"
    ),
]
