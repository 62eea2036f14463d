from django.urls import path

from roster_site.status import views

urlpatterns = [
    path("", views.status, name="status"),
    path("address/", views.address_sheet, name="address_sheet"),
    path("warnings/", views.warnings, name="warnings"),
]
