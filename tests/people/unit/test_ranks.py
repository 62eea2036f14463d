import pytest
from django.forms.models import model_to_dict
from django.urls import reverse

from people.models import AuditEntry, Force, Person, Rank, Unit
from people.unit.rank_names import RankNames
from people.unit.rank_tables import ranks_of

SPELLINGS = {
    "fab": {
        "S1": ["s1", "S-1", "Soldado de Primeira Classe", "Sd 1ª Cl", "S1 SAD"],
        "1S": ["1s", "1º Sgt", "1° SGT.", "1o Sargento", "1oSgt", "Primeiro Sargento"],
        "CB": ["Cb.", "CABO"],
        "TC": ["Ten.-Cel.", "Ten Cel Av"],
        None: ["Sd", "Soldado", "Sgt", "Ten", "S3", "Maj Brig", "CB/SO", "Capitão de Corveta", "?"],
    },
    "eb": {"Sd EV": ["SD-EV"], "ST": ["S Ten", "Sub Ten"], "Cap": ["Cap Inf"], None: ["Sd", "S1"]},
    "mb": {"3ºSG": ["3SG", "3º Sgt", "3ºSG-MR"], "CT": ["Cap Ten"], None: ["Capitão"]},
    "us_army": {"1SG": ["1st Sgt"], "SGM": ["Sgt. Major"], "2LT": ["2nd Lt"], None: ["E-4"]},
    "pm": {"Sd": ["SD PM", "Soldado"], "Sd 2ª Cl": ["Sd PM 2ª Cl"], "Cap": ["Cap QOPM"]},
    "cbm": {"3º Sgt": ["3º SGT BM"], "ST": ["Subten BM"], "TC": ["Ten Cel BM"], None: ["Sgt BM"]},
    "us_navy": {"LTJG": ["Lt. j.g."], "LT": ["Lt."], "LCDR": ["Lt. Cmdr."], None: ["Major"]},
}


@pytest.mark.parametrize("force", Force.values)
def test_each_spelling_finds_its_rank_or_none(force):
    names = RankNames(ranks_of(force))
    for code, spellings in SPELLINGS[force].items():
        for spelling in spellings:
            assert getattr(names.find(spelling), "code", None) == code, spelling
    for rank in names.ranks:
        for spelling in filter(None, [rank.code.lower(), rank.name, *rank.spellings.split(",")]):
            assert names.find(spelling) is rank, spelling


@pytest.fixture
def save_unit(unit, client_of):
    def save(**changes):
        return client_of(unit.admin).post(reverse("unit"), model_to_dict(Unit.load()) | changes)

    return save


def codes():
    return list(Rank.objects.order_by("level").values_list("code", flat=True))


def test_another_force_brings_its_table_and_people_keep_their_namesake_ranks(unit, save_unit):
    Person.objects.soldiers().update(rank=Rank.objects.get(code="CB"))
    save_unit(force=Force.ARMY)
    assert codes() == [rank.code for rank in ranks_of(Force.ARMY)]
    assert str(Person.objects.get(pk=unit.sergeant.pk)) == "2º Sgt Sergeant"
    assert AuditEntry.objects.get().actor == unit.admin


def test_the_force_stays_while_a_rank_in_use_has_no_namesake(save_unit):
    before = codes()
    assert "Brazilian Navy does not have (S2)" in save_unit(force=Force.NAVY).text
    assert (Unit.load().force, codes()) == (Force.AIR_FORCE, before)


@pytest.mark.parametrize(
    "change",
    [{"time_zone": "Mars/Olympus"}, {"region": "BR-XX"}, {"idle_minutes": 0}, {"name": ""}],
)
def test_settings_out_of_bounds_are_refused(save_unit, change):
    assert list(save_unit(**change).context["form"].errors) == list(change)


def test_a_rank_goes_only_if_no_person_or_post_has_it(unit, client_of):
    unit.guard.ranks.add(Rank.objects.get(code="CB"))
    before = set(codes())
    for rank in Rank.objects.filter(code__in=["S2", "CB", "CL"]):
        client_of(unit.admin).post(reverse("remove_rank", args=[rank.pk]))
    assert before - set(codes()) == {"CL"}


def test_an_added_rank_is_recognised_by_its_spellings(unit, client_of):
    data = {"code": "T1", "name": "Taifeiro de Primeira", "level": 25, "spellings": "Taif 1"}
    client_of(unit.admin).post(reverse("new_rank"), data)
    assert RankNames(Rank.objects.all()).find("TAIF. 1").code == "T1"
