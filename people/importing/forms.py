"""The upload, and the choices on its preview."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from common.fields import EARLIEST_DAY, LATEST_DAY
from people.importing import limits
from people.importing.days import Order
from people.importing.records import Choices
from people.importing.schema import Schema
from people.importing.sheets import Row, tidy
from people.importing.tables import Table, read_tables

SALT = "import-preview"
MONTHS = {str(number): number for number in range(1, 13)}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"),
        required=False,
        help_text=_("xlsx, xls, ods, CSV or TSV. Nothing is stored until you confirm."),
        widget=forms.FileInput(attrs={"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt,.htm,.html,.xml"}),
    )
    text = forms.CharField(
        label=_("The list as text"),
        required=False,
        strip=False,
        help_text=_("Copied from a spreadsheet, a PDF or a message, with its headings if any."),
        widget=forms.Textarea(attrs={"rows": 8, "wrap": "off"}),
    )

    def __init__(self, schema: Schema, *args: Any) -> None:
        super().__init__(*args)
        self.schema = schema
        self.tables: list[Table] = []
        self.packed = ""

    def clean(self) -> None:
        if self.errors:
            return
        upload, text = self.cleaned_data["file"], self.cleaned_data["text"]
        if bool(upload) == bool(text.strip()):
            raise ValidationError({"file": _("Either choose a file or paste the list.")})
        try:
            if upload:
                limits.check("size", upload.size / limits.MEGABYTE)
            self.tables = read_tables(upload.read() if upload else text.encode(), self.schema)
            self.packed = pack(self.tables)
        except ValidationError as refusal:
            self.add_error("file" if upload else "text", refusal)


def pack(tables: Sequence[Table]) -> str:
    """The preview page carries the tables, so the server keeps nothing until the import."""
    packed = signing.dumps([asdict(table) for table in tables], salt=SALT, compress=True)
    limits.check("preview", len(packed) / limits.MEGABYTE)
    return packed


def unpack(packed: str) -> list[Table]:
    try:
        tables = signing.loads(packed, salt=SALT)
    except signing.BadSignature as error:
        raise ValidationError(_("The preview was lost. Send the file again.")) from error
    return [Table(**table | {"rows": [Row(*row) for row in table["rows"]]}) for table in tables]


def choices_from(posted: Mapping[str, Any], tables: Sequence[Table], schema: Schema) -> Choices:
    """A value that the preview does not offer counts as no answer."""
    names = {"", *(field.name for field in schema.fields)}
    return Choices(
        tables={number for number in range(len(tables)) if f"table-{number}" in posted},
        columns={
            (number, place): name
            for number, table in enumerate(tables)
            for place in range(len(table.headings))
            if (name := posted.get(f"column-{number}-{place}")) in names
        },
        order=Order(posted["order"]) if posted.get("order") in Order.values else None,
        year=year_in(posted.get("year", "")),
        month=MONTHS.get(posted.get("month", "")),
        default_rank=posted.get("default_rank", ""),
        ranks=_answers(posted, "rank-"),
        marks=_answers(posted, "mark-"),
        war_names=_answers(posted, "war-"),
    )


def year_in(text: str) -> int | None:
    is_year = re.fullmatch("[0-9]{4}", text) and EARLIEST_DAY.year <= int(text) <= LATEST_DAY.year
    return int(text) if is_year else None


def _answers(posted: Mapping[str, Any], prefix: str) -> dict[str, str]:
    names = (name for name in posted if name.startswith(prefix))
    answers = {name.removeprefix(prefix): tidy(posted[name]) for name in names}
    return {key: answer for key, answer in answers.items() if answer}
