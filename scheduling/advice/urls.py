from django.urls import path

from scheduling.advice.coverage import views as coverage
from scheduling.advice.what_if import views as what_if
from scheduling.advice.why_not import views as why_not

urlpatterns = [
    path("months/<month:key>/check/", coverage.check, name="check_month"),
    path("months/<month:key>/remedy/", coverage.remedy, name="apply_remedy"),
    path("months/<month:key>/what-if/", what_if.comparison, name="what_if"),
    path("months/<month:key>/what-if/cancel/", what_if.cancel, name="cancel_what_if"),
    path("months/<month:key>/what-if/adopt/", what_if.adopt, name="adopt_what_if"),
    path("why-not/<day:day>/", why_not.why_not, name="why_not"),
]
