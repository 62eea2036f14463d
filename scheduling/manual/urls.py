from django.urls import path

from scheduling.manual import views

urlpatterns = [
    path("help/", views.contents, name="help"),
    path("help/<slug:name>/", views.read, name="help_chapter"),
]
