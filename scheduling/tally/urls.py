from django.urls import path

from scheduling.tally import views

urlpatterns = [
    path("tally/", views.tally, name="tally"),
    path("tally/tally.xlsx", views.tally_spreadsheet, {"extension": "xlsx"}, name="tally_xlsx"),
    path("tally/tally.csv", views.tally_spreadsheet, {"extension": "csv"}, name="tally_csv"),
]
