import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0003_one_roster"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="post",
            name="is_active",
        ),
        migrations.RemoveField(
            model_name="rules",
            name="is_standing",
        ),
        migrations.AlterField(
            model_name="month",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="months",
                to="scheduling.roster",
            ),
        ),
        migrations.AlterField(
            model_name="month",
            name="starts_on",
            field=models.DateField(),
        ),
        migrations.AlterField(
            model_name="openingbalance",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="opening_balances",
                to="scheduling.roster",
            ),
        ),
        migrations.AlterField(
            model_name="post",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="posts",
                to="scheduling.roster",
                verbose_name="roster",
            ),
        ),
    ]
