"""Reads one cell as its field's kind, or says what is wrong with it."""

import re
import unicodedata

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from people.importing.schema import Field, Kind

BLANK = re.compile(r"[-–—_.?*\s]*|n/?[ad]|s/n|null|nan|x{3,10}", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|[A-ZÚ/0¡¿_]+[!?]|#+|GETTING_DATA)|Err[o]?:\d{3}")


def is_blank(text: str) -> bool:
    return BLANK.fullmatch(text) is not None


def is_error(text: str) -> bool:
    return SPREADSHEET_ERROR.fullmatch(text) is not None


def read_plain(field: Field, text: str) -> str | int:
    """Anything but a date or a rank, which need the whole file or the unit."""
    if "\ufffd" in text:
        raise ValidationError(_("some letters were lost when the file was saved."))
    if field.kind == Kind.COUNT:
        return _count(text, field.most)
    if field.kind == Kind.NUMBER:
        text = _service_number(text)
    if len(text) > field.most:
        raise ValidationError(_("it is longer than %(most)s characters.") % {"most": field.most})
    if field.kind == Kind.EMAIL:
        validate_email(text)
    return text


def _count(text: str, most: int) -> int:
    found = re.fullmatch(r"(\d{1,9})([.,]0{1,2}|\.? ?[º°ªo]| dias?| days?)?", text)
    if not found or int(found[1]) > most:
        raise ValidationError(_("a whole number from 0 to %(most)s is needed.") % {"most": most})
    return int(found[1])


def _service_number(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"\d[.,]\d+e\+?\d+", text, re.IGNORECASE):
        raise ValidationError(_("the spreadsheet rounded this number. Format the column as text."))
    if re.fullmatch(r"\d{1,3}(,\d{3})+", text):  # A spreadsheet marked its thousands.
        return text.replace(",", "")
    if not re.fullmatch(r"[\w./ -]+", text):
        raise ValidationError(_("this is not a service number."))
    return re.sub(r"^(\d{4,})[.]0$", r"\1", text)
