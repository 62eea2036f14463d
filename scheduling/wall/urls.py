from django.urls import path

from scheduling.wall import views

urlpatterns = [
    path("wall/", views.settings_page, name="wall"),
    path("wall/renew/", views.renew, name="renew_wall"),
    path("wall/revoke/", views.revoke, name="revoke_wall"),
    # Under "feeds/" with the other secret addresses, which are kept out of the log.
    path("feeds/wall/<slug:secret>/", views.screen, name="wall_screen"),
]
