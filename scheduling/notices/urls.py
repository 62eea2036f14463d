from django.urls import path

from scheduling.notices import views

urlpatterns = [
    path("notices/", views.notice_list, name="notices"),
    path("notices/<id:notice_id>/acknowledge/", views.acknowledge, name="acknowledge"),
]
