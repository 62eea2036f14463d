from django.urls import path

from scheduling.swaps import views

urlpatterns = [
    path("swaps/", views.swap_list, name="swaps"),
    path("swaps/new/<day:day>/<id:person_id>/", views.new_swap, name="new_swap"),
    path("swaps/<id:swap_id>/offer/", views.offered, name="offered_swap"),
    path("swaps/<id:swap_id>/answer/", views.answer, name="answer_swap"),
    path("swaps/<id:swap_id>/withdraw/", views.withdraw, name="withdraw_swap"),
    path("swaps/<id:swap_id>/decide/", views.decide, name="decide_swap"),
]
