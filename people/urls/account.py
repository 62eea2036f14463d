from django.urls import path

from people.views import account, audit, second_factor

urlpatterns = [
    path("login/", account.login, name="login"),
    path("login/code/", second_factor.give_code, name="second_factor"),
    path("logout/", account.logout, name="logout"),
    path("welcome/<str:token>/", account.first_admin, name="first_admin"),
    path("language/", account.set_language, name="set_language"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="change_password"),
    path("account/app/", second_factor.add, name="add_second_factor"),
    path("account/app/remove/", second_factor.remove, name="remove_second_factor"),
    path("people/<int:person_id>/app/remove/", second_factor.clear, name="clear_second_factor"),
    path("audit/", audit.audit_log, name="audit"),
]
