"""Marks the namesakes that a unit has already."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db import migrations

from common.text import fold, one_line


def mark_namesakes(apps: Any, schema_editor: Any) -> None:
    person_model = apps.get_model("people", "Person")
    people, alike = list(person_model.objects.all()), defaultdict(list)
    for person in people:
        person.name_key = fold(one_line(person.war_name))
        alike[person.name_key, person.rank_id].append(person)
    for group in alike.values():
        active = [person for person in group if person.is_active]
        for person in group:
            if len(active if person.is_active else group) > 1:
                person.namesake_from = date.min
    person_model.objects.bulk_update(people, ["name_key", "namesake_from"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("people", "0002_dated_changes")]

    operations = [migrations.RunPython(mark_namesakes, migrations.RunPython.noop)]
