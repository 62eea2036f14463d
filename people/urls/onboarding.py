from django.urls import path

from people.views import slips, unit

urlpatterns = [
    path("unit/", unit.unit_settings, name="unit"),
    path("unit/ranks/", unit.rank_list, name="ranks"),
    path("unit/ranks/new/", unit.edit_rank, name="new_rank"),
    path("unit/ranks/<int:rank_id>/", unit.edit_rank, name="rank"),
    path("unit/ranks/<int:rank_id>/remove/", unit.remove_rank, name="remove_rank"),
    path("people/slips/", slips.slips, name="slips"),
    path("people/<int:person_id>/slip/", slips.slip, name="slip"),
    path("activate/", slips.activate, name="activate"),
]
