from django.urls import path

from scheduling.wishes import views

urlpatterns = [
    path("wishes/", views.current_wishes, name="current_wishes"),
    path("months/<month:key>/wishes/", views.own_wishes, name="wishes"),
    path("months/<month:key>/wishes/<id:person_id>/", views.wishes_for, name="wishes_for"),
]
