"""The call-ups of release 1 that are still in force tell who did not show."""

from typing import Any

from django.db import migrations


def list_no_shows(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("scheduling", name).objects

    for month in rows("Month").exclude(current=None):
        duties = rows("Assignment").filter(version=month.current_id)
        for cover in duties.filter(origin__in=["call_up", "kept_on"]).exclude(rostered=None):
            rows("NoShow").get_or_create(
                person_id=cover.rostered_id,
                date=cover.date,
                defaults={"month": month, "post_id": cover.post_id},
            )


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0007_offers_and_no_shows")]

    operations = [migrations.RunPython(list_no_shows)]
