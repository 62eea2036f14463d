import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    """A new name in the code. The table keeps its own."""

    dependencies = [("scheduling", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameModel("LedgerLine", "TallyLine"),
                migrations.AlterModelTable("TallyLine", "scheduling_ledgerline"),
                migrations.AlterField(
                    "TallyLine",
                    "month",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tally_lines",
                        to="scheduling.month",
                    ),
                ),
            ]
        )
    ]
