from django.urls import path

from people.audit import views

urlpatterns = [
    path("audit/", views.audit_log, name="audit"),
]
