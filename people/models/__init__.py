"""The tables of the unit, its people, their absences and the audit log."""

from people.models.absence import Absence
from people.models.activation import Activation
from people.models.audit import Area, AuditEntry
from people.models.history import QualificationHeld, RankHeld
from people.models.person import Person, Qualification, Rank, Role
from people.models.unit import Force, Unit

__all__ = [
    "Absence",
    "Activation",
    "Area",
    "AuditEntry",
    "Force",
    "Person",
    "Qualification",
    "QualificationHeld",
    "Rank",
    "RankHeld",
    "Role",
    "Unit",
]
