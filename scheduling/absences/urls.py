from django.urls import path

from scheduling.absences import views

urlpatterns = [
    path("absences/", views.absence_list, name="absences"),
    path("absences/new/", views.edit_absence, name="new_absence"),
    path("absences/<id:absence_id>/", views.edit_absence, name="absence"),
    path("absences/<id:absence_id>/remove/", views.remove_absence, name="remove_absence"),
    path("people/<id:person_id>/active/", views.set_active, name="set_active"),
    path("months/<month:key>/give-back/<id:person_id>/", views.give_back, name="give_back"),
]
