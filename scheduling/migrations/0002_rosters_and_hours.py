import datetime

import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0001_initial"),
        ("preferences", "0001_initial"),
        ("scheduling", "0001_initial"),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameModel(
                    old_name="LedgerLine",
                    new_name="TallyLine",
                ),
                migrations.AlterModelTable(
                    name="TallyLine",
                    table="scheduling_ledgerline",
                ),
                migrations.AlterField(
                    model_name="TallyLine",
                    name="month",
                    field=models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tally_lines",
                        to="scheduling.month",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="EarlierHours",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "starts_at",
                    models.TimeField(default=datetime.time(9, 0), verbose_name="starts at"),
                ),
                (
                    "hours",
                    models.PositiveSmallIntegerField(
                        default=24,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(24),
                        ],
                        verbose_name="length in hours",
                    ),
                ),
                (
                    "rest_hours",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Empty follows the rest scale. With 0, the person may serve the next day.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(336)],
                        verbose_name="hours of rest that it earns",
                    ),
                ),
                ("until", models.DateField()),
            ],
            options={
                "ordering": ["until"],
            },
        ),
        migrations.CreateModel(
            name="ImposedDuty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "starts_at",
                    models.TimeField(default=datetime.time(9, 0), verbose_name="starts at"),
                ),
                (
                    "hours",
                    models.PositiveSmallIntegerField(
                        default=24,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(24),
                        ],
                        verbose_name="length in hours",
                    ),
                ),
                (
                    "rest_hours",
                    models.PositiveSmallIntegerField(
                        default=48,
                        validators=[django.core.validators.MaxValueValidator(336)],
                        verbose_name="hours of rest that it earns",
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="what it is")),
                ("date", models.DateField(verbose_name="date")),
            ],
            options={
                "ordering": ["date", "id"],
            },
        ),
        migrations.CreateModel(
            name="Keeper",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LastDuty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("colour", models.CharField(max_length=8)),
                ("date", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("all", "Every day"),
                            ("black", "Black days only"),
                            ("red", "Red days only"),
                            ("none", "Left out"),
                        ],
                        default="all",
                        max_length=8,
                        verbose_name="takes part",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Roster",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60, unique=True, verbose_name="name")),
                ("slug", models.SlugField(blank=True, max_length=70, unique=True)),
                ("place", models.PositiveSmallIntegerField(default=0)),
                (
                    "first_month",
                    models.DateField(blank=True, null=True, verbose_name="first month"),
                ),
                (
                    "retired_from",
                    models.DateField(blank=True, null=True, verbose_name="retired from"),
                ),
                ("sections", models.JSONField(blank=True, default=list, verbose_name="sections")),
                (
                    "only_named",
                    models.BooleanField(default=False, verbose_name="only the people whom I name"),
                ),
            ],
            options={
                "ordering": ["place", "id"],
            },
        ),
        migrations.CreateModel(
            name="WeeklyUnavailability",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("weekdays", models.JSONField(default=list, verbose_name="days of the week")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "lowers_share",
                    models.BooleanField(
                        default=False, verbose_name="these days lower their share of duties"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
            ],
            options={
                "ordering": ["-first_day", "-id"],
            },
        ),
        migrations.AlterModelOptions(
            name="month",
            options={"ordering": ["first_day", "roster__place", "roster_id"]},
        ),
        migrations.AlterModelOptions(
            name="post",
            options={"ordering": ["kind", "place", "id"]},
        ),
        migrations.RemoveConstraint(
            model_name="rules",
            name="one_set_of_standing_rules",
        ),
        migrations.AddField(
            model_name="assignment",
            name="hours",
            field=models.PositiveSmallIntegerField(
                default=24,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(24),
                ],
                verbose_name="length in hours",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="rest_hours",
            field=models.PositiveSmallIntegerField(
                default=48,
                validators=[django.core.validators.MaxValueValidator(336)],
                verbose_name="hours of rest that it earns",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="rests_by_day",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="assignment",
            name="starts_at",
            field=models.TimeField(default=datetime.time(9, 0), verbose_name="starts at"),
        ),
        migrations.AddField(
            model_name="month",
            name="awaits_turn",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="month",
            name="precedence",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="month",
            name="starts_after",
            field=models.TimeField(null=True),
        ),
        migrations.AddField(
            model_name="month",
            name="starts_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="post",
            name="code",
            field=models.CharField(
                blank=True,
                help_text="Stands for the post in the grid. Empty means its initials.",
                max_length=4,
                verbose_name="short code",
            ),
        ),
        migrations.AddField(
            model_name="post",
            name="hours",
            field=models.PositiveSmallIntegerField(
                default=24,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(24),
                ],
                verbose_name="length in hours",
            ),
        ),
        migrations.AddField(
            model_name="post",
            name="place",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="post",
            name="rest_hours",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Empty follows the rest scale. With 0, the person may serve the next day.",
                null=True,
                validators=[django.core.validators.MaxValueValidator(336)],
                verbose_name="hours of rest that it earns",
            ),
        ),
        migrations.AddField(
            model_name="post",
            name="retired_from",
            field=models.DateField(blank=True, null=True, verbose_name="retired from"),
        ),
        migrations.AddField(
            model_name="rules",
            name="around_absences",
            field=models.CharField(
                choices=[
                    ("before", "No duty runs into an absence"),
                    ("both", "No duty runs into an absence, and the day after it is free"),
                    ("off", "Do not apply"),
                ],
                default="before",
                max_length=8,
                verbose_name="duties next to an absence",
            ),
        ),
        migrations.AddField(
            model_name="rules",
            name="method",
            field=models.CharField(
                choices=[("wishes", "By wishes"), ("queue", "By queue: the most rested goes next")],
                default="wishes",
                max_length=8,
                verbose_name="method",
            ),
        ),
        migrations.AlterField(
            model_name="month",
            name="first_day",
            field=models.DateField(),
        ),
        migrations.AlterField(
            model_name="month",
            name="window",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="months",
                to="preferences.window",
            ),
        ),
        migrations.AlterField(
            model_name="openingbalance",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="opening_balances",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AlterField(
            model_name="post",
            name="name",
            field=models.CharField(max_length=60, verbose_name="name"),
        ),
        migrations.AlterField(
            model_name="version",
            name="kind",
            field=models.CharField(
                choices=[
                    ("solved", "First roster"),
                    ("repair", "Repair"),
                    ("call_up", "Call-up"),
                    ("swap", "Swap"),
                    ("edit", "Hand edit"),
                    ("restore", "Restored"),
                    ("hours", "New hours"),
                ],
                max_length=8,
            ),
        ),
        migrations.AddField(
            model_name="earlierhours",
            name="post",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="earlier_hours",
                to="scheduling.post",
            ),
        ),
        migrations.AddField(
            model_name="imposedduty",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="imposed_duties",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="keeper",
            name="person",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="keeper",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="lastduty",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="memberships",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="roster",
            name="qualifications",
            field=models.ManyToManyField(
                blank=True,
                related_name="rosters",
                to="people.qualification",
                verbose_name="qualifications",
            ),
        ),
        migrations.AddField(
            model_name="roster",
            name="ranks",
            field=models.ManyToManyField(
                blank=True, related_name="rosters", to="people.rank", verbose_name="ranks"
            ),
        ),
        migrations.AddField(
            model_name="roster",
            name="rules",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="roster",
                to="scheduling.rules",
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="memberships",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="lastduty",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="last_duties",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="keeper",
            name="rosters",
            field=models.ManyToManyField(
                blank=True, related_name="named_keepers", to="scheduling.roster"
            ),
        ),
        migrations.AddField(
            model_name="month",
            name="roster",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="months",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="openingbalance",
            name="roster",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="opening_balances",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="post",
            name="roster",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="posts",
                to="scheduling.roster",
                verbose_name="roster",
            ),
        ),
        migrations.AddConstraint(
            model_name="month",
            constraint=models.UniqueConstraint(fields=("roster", "first_day"), name="one_month"),
        ),
        migrations.AddConstraint(
            model_name="openingbalance",
            constraint=models.UniqueConstraint(fields=("roster", "person"), name="one_opening"),
        ),
        migrations.AddConstraint(
            model_name="post",
            constraint=models.UniqueConstraint(
                fields=("roster", "name"),
                name="one_post_of_a_name",
                violation_error_message="This roster has a post of that name already.",
            ),
        ),
        migrations.AddField(
            model_name="weeklyunavailability",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="weekly_unavailabilities",
                to=settings.AUTH_USER_MODEL,
                verbose_name="person",
            ),
        ),
        migrations.AddConstraint(
            model_name="earlierhours",
            constraint=models.UniqueConstraint(fields=("post", "until"), name="one_change_a_day"),
        ),
        migrations.AddConstraint(
            model_name="imposedduty",
            constraint=models.UniqueConstraint(fields=("person", "date"), name="one_imposed_a_day"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("roster", "person"), name="named_once"),
        ),
        migrations.AddConstraint(
            model_name="lastduty",
            constraint=models.UniqueConstraint(
                fields=("roster", "person", "colour"), name="one_last_duty"
            ),
        ),
        migrations.AddConstraint(
            model_name="weeklyunavailability",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("last_day", None), ("last_day__gte", models.F("first_day")), _connector="OR"
                ),
                name="weekly_unavailability_ends_after_it_starts",
                violation_error_message="The last day cannot come before the first.",
            ),
        ),
        migrations.AlterField(
            model_name="version",
            name="kind",
            field=models.CharField(
                choices=[
                    ("solved", "First roster"),
                    ("repair", "Repair"),
                    ("call_up", "Call-up"),
                    ("swap", "Swap"),
                    ("edit", "Hand edit"),
                    ("restore", "Restored"),
                    ("hours", "New hours"),
                    ("closing", "Post closed"),
                    ("afresh", "Made afresh"),
                    ("undo", "Undone"),
                ],
                max_length=8,
            ),
        ),
        migrations.CreateModel(
            name="NoShow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(db_index=True)),
            ],
            options={
                "ordering": ["-date", "id"],
            },
        ),
        migrations.AddField(
            model_name="swap",
            name="offered_to",
            field=models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name="swap",
            name="taker_asks",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="version",
            name="swap",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="versions",
                to="scheduling.swap",
            ),
        ),
        migrations.AlterField(
            model_name="assignment",
            name="origin",
            field=models.CharField(
                choices=[
                    ("solver", "Rostered"),
                    ("edit", "Hand edit"),
                    ("swap", "Swap"),
                    ("call_up", "Call-up"),
                    ("kept_on", "Kept for a second day"),
                    ("recorded", "Recorded afterwards"),
                ],
                default="solver",
                max_length=8,
            ),
        ),
        migrations.AlterField(
            model_name="swap",
            name="state",
            field=models.CharField(
                choices=[
                    ("offered", "Offered to everyone"),
                    ("asked", "Waiting for the colleague"),
                    ("accepted", "Waiting for the sergeant"),
                    ("approved", "Approved"),
                    ("declined", "Declined by the colleague"),
                    ("refused", "Refused by the sergeant"),
                    ("withdrawn", "Withdrawn"),
                    ("lapsed", "No longer possible"),
                    ("broken", "Half lost: counts for who serves"),
                    ("void", "No longer in the roster"),
                ],
                default="asked",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="swap",
            name="taker",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "offered")),
                fields=("giver", "date"),
                name="offer_a_duty_once",
            ),
        ),
        migrations.AddField(
            model_name="noshow",
            name="month",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="no_shows",
                to="scheduling.month",
            ),
        ),
        migrations.AddField(
            model_name="noshow",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="no_shows",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="noshow",
            name="post",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="scheduling.post"
            ),
        ),
        migrations.AddConstraint(
            model_name="noshow",
            constraint=models.UniqueConstraint(fields=("person", "date"), name="one_no_show_a_day"),
        ),
        migrations.RemoveConstraint(
            model_name="pin",
            name="one_pin_a_day",
        ),
        migrations.AddField(
            model_name="month",
            name="earlier_settings",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="month",
            name="leaves_gaps",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="month",
            name="remedies",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="month",
            name="rest_caps",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="pulse",
            name="leapt_to",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="pulse",
            name="trusted_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddConstraint(
            model_name="pin",
            constraint=models.UniqueConstraint(
                fields=("month", "person", "date"), name="one_pin_a_day"
            ),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="excused_days",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.CreateModel(
            name="Wall",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("secret", models.CharField(max_length=64, unique=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="only_one_wall")
                ],
            },
        ),
        migrations.AddField(
            model_name="rules",
            name="least_rest_hours",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Empty means that rest is never shortened. With 24, as few rests as possible may fall to 24 hours when the month cannot be covered otherwise.",
                null=True,
                validators=[django.core.validators.MaxValueValidator(336)],
                verbose_name="least hours of rest, where there is no other way",
            ),
        ),
        migrations.AddField(
            model_name="openingbalance",
            name="brown",
            field=models.PositiveSmallIntegerField(
                default=0,
                validators=[django.core.validators.MaxValueValidator(10000)],
                verbose_name="brown days",
            ),
        ),
        migrations.AddField(
            model_name="openingbalance",
            name="purple",
            field=models.PositiveSmallIntegerField(
                default=0,
                validators=[django.core.validators.MaxValueValidator(10000)],
                verbose_name="purple days",
            ),
        ),
        migrations.AddField(
            model_name="redday",
            name="is_feast",
            field=models.BooleanField(
                default=False,
                help_text="It is a purple day in the rosters that count them.",
                verbose_name="a feast, such as Christmas",
            ),
        ),
        migrations.AddField(
            model_name="rules",
            name="colours",
            field=models.CharField(
                choices=[
                    ("none", "Only black and red"),
                    ("purple", "Purple: feasts"),
                    ("brown", "Brown: Fridays and eves of holidays"),
                    ("both", "Brown and purple"),
                ],
                default="none",
                help_text="Each has its own count, and is evened out. Feasts are marked in the calendar.",
                max_length=8,
                verbose_name="further colours",
            ),
        ),
        migrations.AddField(
            model_name="rules",
            name="favours_refused_wishes",
            field=models.BooleanField(
                default=False,
                help_text="Each adds a third of the top weight to its owner’s, for one month.",
                verbose_name="refused wishes count for more next month",
            ),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="brown",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="brown_share",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="purple",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="purple_share",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="red_on_call",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="tallyline",
            name="red_on_call_share",
            field=models.FloatField(default=0),
        ),
        migrations.CreateModel(
            name="Stationery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField(unique=True)),
                ("crest", models.BinaryField(default=b"")),
                (
                    "header",
                    models.TextField(blank=True, max_length=600, verbose_name="header lines"),
                ),
                ("title", models.CharField(blank=True, max_length=120, verbose_name="title")),
                ("is_numbered", models.BooleanField(default=False)),
                (
                    "opening",
                    models.TextField(blank=True, max_length=1000, verbose_name="opening formula"),
                ),
                (
                    "fixed_rows",
                    models.TextField(blank=True, max_length=1000, verbose_name="fixed rows"),
                ),
                (
                    "signatures",
                    models.TextField(blank=True, max_length=400, verbose_name="signatures"),
                ),
                (
                    "has_full_names",
                    models.BooleanField(
                        default=True, verbose_name="give service numbers and full names"
                    ),
                ),
                (
                    "lists_changes",
                    models.BooleanField(
                        default=True, verbose_name="list the changes since the last bulletin"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Bulletin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                (
                    "notes",
                    models.TextField(blank=True, max_length=3000, verbose_name="notes of the day"),
                ),
                ("number", models.PositiveIntegerField(null=True)),
                ("issued_at", models.DateTimeField(null=True)),
                ("unit_names", models.JSONField(default=dict)),
                (
                    "roster",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("day", "roster"), name="one_bulletin_a_roster"),
                    models.UniqueConstraint(
                        condition=models.Q(("roster", None)),
                        fields=("day",),
                        name="one_bulletin_a_day",
                    ),
                ],
            },
        ),
        migrations.AlterField(
            model_name="notice",
            name="kind",
            field=models.CharField(
                choices=[
                    ("wishes_open", "Wishes Open"),
                    ("deadline_near", "Deadline Near"),
                    ("published", "Published"),
                    ("changed", "Changed"),
                    ("swap", "Swap"),
                    ("duty_tomorrow", "Duty Tomorrow"),
                    ("to_review", "To Review"),
                    ("no_roster", "No Roster"),
                    ("sent_back", "Sent Back"),
                    ("short_rest", "Short Rest"),
                    ("not_opened", "Not Opened"),
                ],
                max_length=16,
            ),
        ),
        migrations.AddField(
            model_name="rules",
            name="red_first",
            field=models.BooleanField(
                default=False,
                help_text="So that a Friday’s duty never costs someone their turn on the weekend.",
                verbose_name="in a queue, fill the red days first",
            ),
        ),
    ]
