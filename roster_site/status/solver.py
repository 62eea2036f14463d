"""Proves that the solver works, on the computer that runs the jobs."""

import logging
import re
import subprocess
from datetime import timedelta
from threading import Event

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.diagnosis.reports import Report, State, moment
from roster_site.jobs import children
from roster_site.models import Finding
from scheduling.models import Run

LONGEST_TRIAL_SECONDS = 180
FRESH_FOR = timedelta(minutes=1)
TRUSTED_FOR = timedelta(days=1)
RETRY_AFTER = timedelta(minutes=5)
LONGEST_DETAIL = 500
WINDOWS_LACKS_A_LIBRARY = re.compile(r"\.dll\b|DLL load failed|\[WinError 126\]", re.IGNORECASE)

REMEDIES = {
    "library": gettext_lazy(
        "A system library is missing. Install Microsoft's Visual C++ Redistributable (x64), or "
        "use Escala's zip for Windows, which includes it."
    ),
    "slow": gettext_lazy("The computer is overloaded. Close other programs, or restart it."),
    "other": gettext_lazy(
        "Check that the computer has free memory, then install Escala again. The data stays."
    ),
}

log = logging.getLogger(__name__)
_tried_since_start = Event()


def prove_if_due() -> None:
    if not _tried_since_start.is_set() or _is_due(findings.of(Part.SOLVER)):
        _tried_since_start.set()
        prove()


def ask_for_proof() -> None:
    """A worker gives it in its next round."""
    if not findings.is_within(findings.of(Part.SOLVER).at, FRESH_FOR):
        Finding.objects.filter(part=Part.SOLVER, is_wanted=False).update(is_wanted=True)


def _is_due(finding: Finding) -> bool:
    lasts = RETRY_AFTER if finding.has_failed else TRUSTED_FOR
    if finding.is_wanted or not findings.is_within(finding.at, lasts):
        return True
    assert finding.at
    since = (finding.at, finding.at + FRESH_FOR + lasts)
    has_failed_since = Run.objects.filter(state=Run.State.FAILED, finished_at__range=since).exists()
    return has_failed_since and not findings.is_within(finding.at, FRESH_FOR)


def prove() -> None:
    if failure := _try():
        cause, detail = failure
        log.error("No roster can be made, because the solver does not work: %s", detail)
        findings.note_failure(Part.SOLVER, cause, detail)
    else:
        findings.note_success(Part.SOLVER)


def _try() -> tuple[str, str] | None:
    """The cause and the detail, if it fails."""
    try:
        trial = children.start("roster_site.status.trial", stdout=subprocess.PIPE)
    except OSError as error:
        return "other", str(error)
    with trial:
        try:
            output, _errors = trial.communicate(timeout=LONGEST_TRIAL_SECONDS)
        except subprocess.TimeoutExpired:
            trial.kill()
            return "slow", f"No answer in {LONGEST_TRIAL_SECONDS} seconds."
    if trial.returncode == 0:
        return None
    detail = output.decode(errors="replace").strip()[-LONGEST_DETAIL:]
    cause = "library" if WINDOWS_LACKS_A_LIBRARY.search(detail) else "other"
    return cause, detail or f"Its process ended with code {trial.returncode}."


def report() -> Report:
    finding, title = findings.of(Part.SOLVER), _("Making rosters")
    if finding.at is None:
        return Report(
            title, State.IDLE, _("Not checked yet"), _("A trial roster is made at start.")
        )
    when = {"moment": moment(finding.at)}
    if finding.has_failed:
        facts = _("No roster can be made: a trial failed on %(moment)s.") % when
        remedy = str(REMEDIES[finding.cause])
        return Report(title, State.BAD, _("Failing"), facts, remedy, finding.detail)
    facts = _("A trial roster was made on %(moment)s.") % when
    return Report(title, State.GOOD, pgettext("status", "Working"), facts)
