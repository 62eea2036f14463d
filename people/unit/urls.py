from django.urls import path

from people.unit import views

urlpatterns = [
    path("unit/", views.unit_settings, name="unit"),
    path("unit/ranks/", views.rank_list, name="ranks"),
    path("unit/ranks/new/", views.edit_rank, name="new_rank"),
    path("unit/ranks/<int:rank_id>/", views.edit_rank, name="rank"),
    path("unit/ranks/<int:rank_id>/remove/", views.remove_rank, name="remove_rank"),
]
