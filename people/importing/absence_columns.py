"""The columns, marks and words of a list of absences."""

from django.utils.translation import gettext_lazy as _

from people.importing import contents
from people.importing.directory import MONTH_OR_YEAR, WHO, WHO_IS_NEEDED
from people.importing.schema import (
    GRID_DAY,
    MARK,
    NOTHING,
    Field,
    Grid,
    Kind,
    Many,
    Meaning,
    Schema,
)
from people.importing.who import STATUS
from people.models import Absence
from people.models.absence import LONGEST_ABSENCE_DAYS

Reason = Absence.Reason

REASONS = {
    Reason.MEDICAL: r"medic|saude|\blts|atestado|baixa|hospital|sick",
    Reason.COURSE: "curso|estagio|course|school|training",
    Reason.MISSION: "missao|viagem|operacao|mission|tdy|deploy",
    Reason.LEAVE: "ferias|licenca|dispensa|leave|vacation|holiday",
}
LETTERS = {
    Reason.MEDICAL: "dm|lm|at|h",
    Reason.COURSE: "c|cur",
    Reason.MISSION: "m|mis",
    Reason.LEAVE: "f|fe|fer|l|lv|lic|d|disp|x|1",
}
_OF = "(ferias|afastamento|gozo|licenca|dispensa|fruicao)?"
_LEAVE = "(leave|absence|vacation)?"
SCHEMA = Schema(
    fields=(
        *WHO,
        Field(
            "first_day",
            _("first day"),
            Kind.DAY,
            f"{_OF}(inicio|inicial|ini){_OF}|primeirodia|saida|desde|de|apartir",
            f"{_LEAVE}(start|from|begin|begins|starts){_LEAVE}",
            many=Many.RECORDS,
        ),
        Field(
            "last_day",
            _("last day"),
            Kind.DAY,
            f"{_OF}(termino|term|fim|final|fin){_OF}|ultimodia|ate|a|hasta",
            f"{_LEAVE}(end|to|until|ends|through|thru){_LEAVE}",
            many=Many.ALONGSIDE,
        ),
        Field(
            "period",
            _("period"),
            Kind.PERIODS,
            f"(periodos?|parcela|datas?|dias|quando){_OF}|ferias|gozo|deate|inicio(termino|fim)",
            f"{_LEAVE}(periods?|dates?)|leave|fromto|when",
            suits=contents.have_periods,
            in_template=False,
            many=Many.RECORDS,
        ),
        Field(
            "days",
            _("number of days"),
            Kind.COUNT,
            "(n|no|numero|qtd|qtde|quantidade)?dias|duracao",
            "numberdays|duration",
            most=LONGEST_ABSENCE_DAYS,
            in_template=False,
            many=Many.ALONGSIDE,
        ),
        Field(
            "reason",
            _("reason"),
            Kind.TEXT,
            "motivo|tipo(afastamento)?|afastamento",
            "type",
            200,
            many=Many.ALONGSIDE,
        ),
        Field(
            "note",
            _("note"),
            Kind.TEXT,
            "obs|observac(ao|oes)|nota",
            "notes|remarks",
            200,
            many=Many.ALONGSIDE,
        ),
        STATUS,
        MONTH_OR_YEAR,
        GRID_DAY,
    ),
    needs=(WHO_IS_NEEDED, ("first_day", "period", MARK), ("last_day", "days", "period", MARK)),
    may_be_blank=("last_day",),
    grid=Grid(
        "period",
        meanings=(
            Meaning(
                NOTHING, _("not an absence"), "p|pres(ente?)?|pronto|ok|0|s|sv|svc|servico|duty"
            ),
            *(
                Meaning(reason, reason.label, f"{LETTERS[reason]}|.*({words}).*")
                for reason, words in REASONS.items()
            ),
            Meaning(Reason.OTHER, Reason.OTHER.label, "outros?|other"),
        ),
        otherwise=Reason.OTHER,
    ),
    unused=r"aquisi|concessiv|\baq\b|referencia|exercicio|direito|ano.base|accru|earned|entitle"
    r"|apresenta|\bpraca\b|promocao|(data|dt|date)\b.*(pedido|solicita|request|requer|registro)"
    r"|(solicitado|requested|submitted|lancado) (em|on)|carimbo|timestamp",
    void=r"(ferias |pedido |foi )?(cancelad|indeferid|negad|recusad|rejeitad|reprovad|anulad"
    r"|suspens[oa]s?\b|sustad|cassad|revogad|excluid|desisti|desligad|sem efeito|tornad. sem efeito"
    r"|nao (aprovad|autorizad|concedid|gozad)|cancel+ed|denied|rejected|disapproved|declined"
    r"|withdrawn|revoked|not approved|void\b|rechazad|denegad)",
    kinds_of_record="|".join(
        [*REASONS.values(), "gozo|fruicao|usufruto|afastamento|taken|absence"]
    ),
)
