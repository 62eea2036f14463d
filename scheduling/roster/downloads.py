"""Files as responses. Their names hold only letters, digits and dates."""

from datetime import date

from django.http import HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from common.text import fold
from people.unit import clock
from scheduling.roster import spreadsheets

SPREADSHEETS = {"xlsx": spreadsheets.as_xlsx, "csv": spreadsheets.as_csv}
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
}


def download(content: bytes, title: str, *days: date | None, extension: str) -> HttpResponse:
    """The `days` are one day, or the ends of a period. One with no last day runs until today."""
    if days and days[-1] is None:
        days = (*days[:-1], clock.today())
    # Accents go, but other alphabets stay: a roster's name may have no Latin letter.
    words = slugify(fold(title), allow_unicode=True)
    name = "_".join([words, *(day.isoformat() for day in days if day)])
    response = HttpResponse(content, content_type=MEDIA_TYPES[extension])
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.{extension}")
    response["Content-Disposition"] = str(disposition)
    add_never_cache_headers(response)
    return response
