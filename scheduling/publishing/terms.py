"""What a run on a published month was asked to do. The run's options hold it."""

from datetime import datetime
from typing import Any, NamedTuple

from scheduling.models import Month, Run
from scheduling.publishing.amendments import Amendment, read_amendment


class Terms(NamedTuple):
    as_of: datetime | None = None  # Duties that had begun by then are not its to change.
    amendment: Amendment = ()
    is_afresh: bool = False
    leaves_gaps: bool = False  # When made afresh. A repair always may.

    def as_options(self) -> dict[str, Any]:
        return self._asdict() | {"as_of": self.as_of and self.as_of.isoformat()}


def terms_of(run: Run | None) -> Terms:
    if run is None or "as_of" not in run.options:
        return Terms()
    return Terms(
        datetime.fromisoformat(run.options["as_of"]),
        read_amendment(run.options.get("amendment", ())),
        run.options.get("is_afresh", False),
        run.options.get("leaves_gaps", False),
    )


def last_run(month: Month) -> Run | None:
    """The last solve of an unpublished month, or the last run on the version in force."""
    return month.runs.rostering().light().filter(parent=month.current_id).first()


def waiting_run(month: Month) -> Run | None:
    """The run that is under way, or whose draft awaits approval."""
    run = last_run(month)
    return run if run and (run.is_active or month.draft_id) else None
