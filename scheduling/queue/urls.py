from django.urls import path

from scheduling.queue import views

urlpatterns = [
    path("queue/", views.queue, name="queue"),
    path("queue/<id:roster_id>/last-duties/", views.last_duties, name="last_duties"),
]
