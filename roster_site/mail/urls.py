from django.urls import path

from roster_site.mail import views

urlpatterns = [
    path("mail/", views.mail, name="mail"),
    path("mail/test/", views.test_mail, name="test_mail"),
    path("mail/off/", views.turn_off_mail, name="turn_off_mail"),
]
