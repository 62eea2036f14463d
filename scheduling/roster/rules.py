"""Between a month's `Rules` row and the solver's rules.

Fields are matched by name, so a new rule needs no line here. A number goes to the solver's field
of the same name, and a `Strictness` governs the rules that the solver declares under its name.
"""

from datetime import date
from typing import Any, get_args

from django.db.models import BooleanField, Field
from django.template.defaultfilters import yesno

from scheduling.models import Month, Rules, Strictness
from scheduling.roster.snapshot import SATURDAY
from scheduling.solver import problem as solver
from scheduling.solver.rules.catalogue import declarations

_BREAKABLE: tuple[str, ...] = get_args(solver.Breakable)
QUEUE_ONLY_SETTINGS = ("red_first",)
# A queue heeds no others.
QUEUE_SETTINGS = ("method", "rest_days", "around_absences", "colours", *QUEUE_ONLY_SETTINGS)


def setting_fields() -> list["Field[Any, Any]"]:
    """The fields of `Rules` that an admin sets, in the order in which pages show them."""
    own = [field for field in Rules._meta.fields if not (field.primary_key or field.is_relation)]
    return [field for field in own if field.editable]


def solver_rules(month: Month) -> solver.Rules:
    rules = month.rules
    if rules.is_queue:  # It knows no rule but rest.
        return solver.Rules(
            rest_days=rules.rest_days, consecutive_weekends=True, red_first=rules.red_first
        )
    values = {name: getattr(rules, name) for name in _shared_names()}
    if values["max_weekend_days"] is None:
        values["max_weekend_days"] = 3 if _count_weekends(month.days) >= 5 else 2
    for rule in declarations():
        if getattr(rules, rule.family.code, None) == Strictness.OFF:
            values.pop(rule.code, None)
    values["consecutive_weekends"] = rules.weekends_apart == Strictness.OFF
    values["breakable"] = tuple(
        name for name in _BREAKABLE if getattr(rules, name) == Strictness.IF_POSSIBLE
    )
    return solver.Rules.model_validate(values)


def adopt_rules(rules: Rules, *, before: solver.Rules, after: solver.Rules) -> None:
    """Change the row as the solver's rules were changed. The caller saves it."""
    for name in _shared_names():
        if getattr(before, name) != getattr(after, name):
            setattr(rules, name, getattr(after, name))
    rules.weekends_apart = Strictness.ALWAYS
    for name in after.breakable:
        setattr(rules, name, Strictness.IF_POSSIBLE)
    if after.consecutive_weekends:
        rules.weekends_apart = Strictness.OFF


def rules_in_force(month: Month) -> list[tuple[str, object]]:
    """The label and value of each setting that bears on the month."""
    fields = [field for field in setting_fields() if _bears_on(month.rules, field.name)]
    return [(str(field.verbose_name), _shown(month, field)) for field in fields]


def _bears_on(rules: Rules, name: str) -> bool:
    if rules.is_queue:
        return name in QUEUE_SETTINGS
    if name == "least_rest_hours":
        return rules.least_rest_hours is not None
    return name not in QUEUE_ONLY_SETTINGS


def _shown(month: Month, field: "Field[Any, Any]") -> object:
    value = getattr(month.rules, field.name)
    if field.choices:
        return getattr(month.rules, f"get_{field.name}_display")()
    if isinstance(field, BooleanField):
        return yesno(value)
    # An empty limit may stand for a number that depends on the month.
    return getattr(solver_rules(month), field.name, None) if value is None else value


def _shared_names() -> list[str]:
    return [field.name for field in setting_fields() if field.name in solver.Rules.model_fields]


def _count_weekends(days: list[date]) -> int:
    """A weekend that the month only touches counts too."""
    return len({day.isocalendar().week for day in days if day.weekday() >= SATURDAY})
