from django.urls import path

from people.access import account_views, second_factor_views, slip_views

urlpatterns = [
    path("login/", account_views.login, name="login"),
    path("login/code/", second_factor_views.give_code, name="second_factor"),
    path("logout/", account_views.logout, name="logout"),
    path("welcome/<str:token>/", account_views.first_admin, name="first_admin"),
    path("language/", account_views.set_language, name="set_language"),
    path("account/", account_views.account, name="account"),
    path("account/password/", account_views.change_password, name="change_password"),
    path("account/app/", second_factor_views.add, name="add_second_factor"),
    path("account/app/remove/", second_factor_views.remove, name="remove_second_factor"),
    path(
        "people/<int:person_id>/app/remove/", second_factor_views.clear, name="clear_second_factor"
    ),
    path("people/slips/", slip_views.slips, name="slips"),
    path("people/<int:person_id>/slip/", slip_views.slip, name="slip"),
    path("activate/", slip_views.activate, name="activate"),
]
