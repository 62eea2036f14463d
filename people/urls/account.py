from django.urls import path

from people.views import account

urlpatterns = [
    path("login/", account.login, name="login"),
    path("logout/", account.logout, name="logout"),
    path("welcome/<str:token>/", account.first_admin, name="first_admin"),
    path("language/", account.set_language, name="set_language"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="change_password"),
]
