from typing import Any

from django.db import migrations
from django.db.models import Q


def mark_feasts(apps: Any, _schema_editor: Any) -> None:
    """No roster counts them yet, so this only makes purple ready to be turned on."""
    christmas, new_year = Q(date__month=12, date__day=25), Q(date__month=1, date__day=1)
    feasts = christmas | new_year | Q(name__icontains="carnaval")
    apps.get_model("scheduling", "RedDay").objects.filter(feasts).update(is_feast=True)


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0013_further_colours")]

    operations = [migrations.RunPython(mark_feasts, migrations.RunPython.noop)]
