from django.urls import path

from scheduling.imports import views as imports
from scheduling.setup import views as onboarding

urlpatterns = [
    path("start/", onboarding.checklist, name="checklist"),
    path("people/import/", imports.import_page, {"page": imports.PEOPLE}, "import_people"),
    path("absences/import/", imports.import_page, {"page": imports.ABSENCES}, "import_absences"),
    path("tally/import/", imports.import_page, {"page": imports.TALLIES}, "import_tallies"),
    path("calendar/holidays/", onboarding.add_holidays, name="add_holidays"),
]
