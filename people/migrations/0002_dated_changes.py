import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("people", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="unit",
            name="force",
            field=models.CharField(
                choices=[
                    ("fab", "Brazilian Air Force"),
                    ("eb", "Brazilian Army"),
                    ("mb", "Brazilian Navy"),
                    ("pm", "Brazilian military police"),
                    ("cbm", "Brazilian fire brigade"),
                    ("us_army", "US Army"),
                    ("us_navy", "US Navy"),
                ],
                default="fab",
                max_length=10,
                verbose_name="force",
            ),
        ),
        migrations.AddField(
            model_name="person",
            name="leaves_on",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="person",
            name="list_place",
            field=models.PositiveIntegerField(
                blank=True, editable=False, null=True, verbose_name="place in the list"
            ),
        ),
        migrations.AddField(
            model_name="person",
            name="name_key",
            field=models.TextField(db_index=True, default="", editable=False),
        ),
        migrations.AddField(
            model_name="person",
            name="namesake_from",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.CreateModel(
            name="QualificationHeld",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField()),
                ("is_held", models.BooleanField()),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="qualifications_held",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "qualification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="people.qualification",
                    ),
                ),
            ],
            options={
                "ordering": ["since"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("person", "qualification", "since"),
                        name="one_qualification_change_a_day",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="RankHeld",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField()),
                ("promoted_on", models.DateField(null=True)),
                ("seniority", models.PositiveIntegerField(null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ranks_held",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "rank",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="dated_holders",
                        to="people.rank",
                    ),
                ),
            ],
            options={
                "ordering": ["since"],
                "constraints": [
                    models.UniqueConstraint(fields=("person", "since"), name="one_rank_a_day")
                ],
            },
        ),
    ]
