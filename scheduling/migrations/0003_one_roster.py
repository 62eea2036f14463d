"""A unit of release 1 becomes one roster. No duty changes, and nothing is solved again."""

from datetime import date, timedelta
from typing import Any

from django.db import migrations
from django.db.models import Max, Q

BEFORE_ANY_MONTH = date(1950, 1, 1)


def make_one_roster(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("scheduling", name).objects

    if not any(rows(name).exists() for name in ("Post", "Rules", "OpeningBalance")):
        return
    roster = rows("Roster").create(rules=rows("Rules").filter(is_standing=True).first())
    for name in ("Post", "Month", "OpeningBalance"):
        rows(name).update(roster=roster)

    for post in rows("Post").filter(is_active=False):
        published = rows("Month").filter(demands__post=post).exclude(current=None)
        last_day = published.aggregate(last=Max("last_day"))["last"]
        post.retired_from = last_day + timedelta(1) if last_day else BEFORE_ANY_MONTH
        post.save()

    for month in rows("Month").select_related("window", "rules"):
        month.starts_on = month.window.first_day
        month.save()
        for post in rows("Post").all():
            rows("Assignment").filter(version__month=month, post=post).update(
                starts_at=post.starts_at, rest_hours=24 * month.rules.rest_days, rests_by_day=True
            )

    # A roster that is made already was made without this rule.
    rows("Rules").filter(month__window__is_open=False).update(around_absences="off")

    # The same month now reads as another problem, which must not look like a change.
    for run in rows("Run").filter(Q(kind="solve") | Q(kind="repair")).defer("problem"):
        run.options["upgraded"] = True
        run.save(update_fields=["options"])


def list_no_shows(apps: Any, schema_editor: Any) -> None:
    """The call-ups that are still in force tell who did not show."""
    assignments = apps.get_model("scheduling", "Assignment").objects
    no_shows = apps.get_model("scheduling", "NoShow").objects
    for month in apps.get_model("scheduling", "Month").objects.exclude(current=None):
        duties = assignments.filter(version=month.current_id)
        for cover in duties.filter(origin__in=["call_up", "kept_on"]).exclude(rostered=None):
            no_shows.get_or_create(
                person_id=cover.rostered_id,
                date=cover.date,
                defaults={"month": month, "post_id": cover.post_id},
            )


def mark_feasts(apps: Any, schema_editor: Any) -> None:
    """No roster counts them yet, so this only makes purple ready to be turned on."""
    christmas, new_year = Q(date__month=12, date__day=25), Q(date__month=1, date__day=1)
    feasts = christmas | new_year | Q(name__icontains="carnaval")
    apps.get_model("scheduling", "RedDay").objects.filter(feasts).update(is_feast=True)


class Migration(migrations.Migration):
    """Apart from the changes of schema, since PostgreSQL refuses both in one transaction."""

    dependencies = [("scheduling", "0002_rosters_and_hours")]

    operations = [
        migrations.RunPython(make_one_roster),
        migrations.RunPython(list_no_shows),
        migrations.RunPython(mark_feasts),
    ]
