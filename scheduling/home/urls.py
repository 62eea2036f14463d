from django.urls import path

from scheduling.home import views

urlpatterns = [
    path("", views.home, name="home"),
    path("start/", views.checklist, name="checklist"),
]
