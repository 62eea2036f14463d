"""The upload, and the choices on its preview."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from people.importing import limits
from people.importing.days import Order
from people.importing.records import Choices
from people.importing.schema import Schema
from people.importing.sheets import Row
from people.importing.tables import Table, read_tables

SALT = "import-preview"


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"),
        help_text=_("xlsx, xls, ods, CSV or TSV. Nothing is stored until you confirm."),
        widget=forms.FileInput(attrs={"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt"}),
    )

    def __init__(self, schema: Schema, *args: Any) -> None:
        super().__init__(*args)
        self.schema = schema

    def clean_file(self) -> str:
        upload = self.cleaned_data["file"]
        limits.check("size", upload.size / limits.MEGABYTE)
        return pack(read_tables(upload.read(), self.schema))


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
        ranks={
            name.removeprefix("rank-"): posted[name]
            for name in posted
            if name.startswith("rank-") and posted[name]
        },
    )
