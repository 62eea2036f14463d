import datetime

import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0001_initial"),
        ("preferences", "0001_initial"),
        ("scheduling", "0002_tally_line"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
    ]
