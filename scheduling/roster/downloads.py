"""Files as responses. Their names hold only plain letters, digits and dates."""

from datetime import date

from django.http import HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from scheduling.roster import spreadsheets

SPREADSHEETS = {"xlsx": spreadsheets.as_xlsx, "csv": spreadsheets.as_csv}
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
}


def download(content: bytes, title: str, *days: date | None, extension: str) -> HttpResponse:
    name = "_".join([slugify(title), *(day.isoformat() for day in days if day)])
    response = HttpResponse(content, content_type=MEDIA_TYPES[extension])
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.{extension}")
    response["Content-Disposition"] = str(disposition)
    add_never_cache_headers(response)
    return response
