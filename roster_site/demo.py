"""An invented unit to try Escala on. Every name and number here is made up."""

import random
import secrets
from collections import Counter
from collections.abc import Container
from datetime import date, datetime, time, timedelta

from django.contrib.auth.hashers import make_password
from django.utils.text import slugify

from common.dates import days_between, next_month
from people.models import Absence, Force, Person, Rank, Unit
from people.unit import clock
from people.unit.ranks import install_ranks
from people.unit.regions import holidays_in
from preferences.models import Window, Wish
from scheduling.models import Method, Month, Notice, Post, RedDay, Roster, Rules
from scheduling.months import services as months
from scheduling.publishing import publish, solving
from scheduling.roster.granted import own_crews, served_wishes
from scheduling.roster.snapshot import SATURDAY
from scheduling.roster.stored import months_on
from scheduling.wishes.closed_days import closed_days
from scheduling.worker import jobs

GUARD = {"CB": 12, "S1": 30, "S2": 48}
OFFICERS = {"1T": 4, "2T": 4}
FIRST_NAMES = """
    André Bruno Caio Daniel Davi Diego Eduardo Felipe Gabriel Gustavo Heitor Igor João Kauã Leandro
    Lucas Marcos Mateus Nícolas Otávio Paulo Rafael Renan Samuel Thiago Vinícius Vítor Wesley Yuri
""".split()  # noqa: SIM905
SURNAMES = """
    Abreu Aguiar Almeida Alves Amaral Andrade Antunes Assis Azevedo Barbosa Barros Batista Bezerra
    Borges Braga Brito Camargo Campos Cardoso Carvalho Castro Cavalcanti Coelho Correia Costa Cunha
    Dantas Dias Duarte Falcão Farias Fernandes Ferraz Figueiredo Fonseca Freitas Furtado Galvão
    Garcia Gomes Guerra Guimarães Lacerda Leal Leite Lemos Lopes Macedo Machado Magalhães Maia
    Marques Martins Matos Medeiros Melo Mendes Mesquita Miranda Monteiro Moraes Moreira Mota
    Nascimento Neves Nogueira Nunes Pacheco Paiva Peixoto Pereira Pinheiro Pires Prado Queiroz Ramos
    Rezende Ribeiro Rocha Sales Sampaio Santana Siqueira Soares Tavares Teixeira Torres Valente
    Vargas Vieira Xavier
""".split()  # noqa: SIM905
OFFICERS_SURNAMES = """
    Arruda Bittencourt Drummond Esteves Goulart Holanda Sarmento Toledo
""".split()  # noqa: SIM905
SECTIONS = ["Manutenção", "Rancho", "Suprimento", "Transporte", "Comunicações"]


def build_demo() -> dict[str, str]:
    """Fill an empty database. Returns the passwords by user name."""
    dice = random.Random(2004)
    Unit.objects.update_or_create(
        pk=1,
        defaults={
            "name": "Demonstração (dados inventados)",
            "parent_command": "Base Aérea fictícia",
        },
    )
    install_ranks(force=Force.AIR_FORCE)
    ranks = Rank.objects.in_bulk(field_name="code")
    surnames = dice.sample(SURNAMES, sum(GUARD.values()))
    soldiers = _enlist(GUARD, surnames, ranks, dice, first_number=6_100_000)
    _enlist(OFFICERS, OFFICERS_SURNAMES, ranks, random.Random(1), first_number=4_200_000)
    admin = _staff("admin", "Helena Bastos", ranks["1T"], "1000001", is_admin=True)
    sergeant = _staff("sargento", "Roberto Quintana", ranks["2S"], "1000002", is_sergeant=True)
    _add_guard(ranks)
    _add_queue("Oficial de dia", [ranks[code] for code in OFFICERS], rest_days=3, people=1)
    night = {"starts_at": time(18), "hours": 14}
    _add_queue("Reforço noturno", [ranks["S1"], ranks["S2"]], rest_days=1, people=2, **night)

    this_month = clock.today().replace(day=1)
    holidays = holidays_in("BR", range(this_month.year, this_month.year + 2))
    RedDay.objects.bulk_create(RedDay(date=day, name=name) for day, name in holidays.items())
    _send_on_leave(dice.sample(soldiers[21:], 4), next_month(this_month), dice)
    current = _collect_wishes(this_month, soldiers, admin, dice)
    # Closing it the usual way would leave out the days that have passed.
    Window.objects.update(is_open=False)
    for month in months_on(this_month):
        jobs.execute(solving.queue_solve(month=month, actor=admin).pk)
        month.refresh_from_db()
        publish.publish_draft(month=month, draft_id=month.draft_id or 0, actor=sergeant)
    coming = _collect_wishes(next_month(this_month), soldiers[:-3], admin, dice)
    this_months = Notice.objects.filter(month__first_day=this_month)
    this_months.exclude(kind=Notice.Kind.PUBLISHED, month=current).delete()
    soldier = _least_content(soldiers[GUARD["CB"] :])
    _wish_for_open_days(coming, soldier, dice)
    soldier.username = "soldado"
    return {person.username: _give_password(person) for person in (admin, sergeant, soldier)}


def _least_content(soldiers: list[Person]) -> Person:
    """So that the demo has a day to ask "why not?" about."""
    month = Roster.main().months.exclude(current=None).get()
    assert month.current
    served = served_wishes(month.window, month.current, kind=Wish.Kind.WANTED)
    granted = Counter(person_id for person_id, *_ in served)
    return min(soldiers, key=lambda person: granted[person.pk])


def _enlist(
    strength: dict[str, int],
    surnames: list[str],
    ranks: dict[str, Rank],
    dice: random.Random,
    first_number: int,
) -> list[Person]:
    codes = [code for code, count in strength.items() for _ in range(count)]
    today = clock.today()
    return Person.objects.bulk_create(
        Person(
            service_number=str(first_number + 137 * place),
            full_name=f"{dice.choice(FIRST_NAMES)} {dice.choice(SURNAMES)} {surname}",
            war_name=surname,
            rank=ranks[code],
            section=dice.choice(SECTIONS),
            promoted_on=today - timedelta(1200 - 12 * place),
            enlisted_on=today - timedelta(2400 - 24 * place),
            password=make_password(None),
        )
        for place, (code, surname) in enumerate(zip(codes, surnames, strict=True))
    )


def _staff(username: str, name: str, rank: Rank, number: str, **role: bool) -> Person:
    return Person.objects.create(
        username=username,
        service_number=number,
        full_name=name,
        war_name=name.split()[-1],
        rank=rank,
        is_soldier=False,
        **role,
    )


def _add_guard(ranks: dict[str, Rank]) -> None:
    guard = Roster.main()
    guard.name = "Guarda"
    guard.save()
    guard.ranks.set(ranks[code] for code in GUARD)
    privates = [ranks["S1"], ranks["S2"]]
    for name, kind, demand, allowed in (
        ("Cabo da guarda", Post.Kind.DUTY, 2, [ranks["CB"]]),
        ("Sentinela", Post.Kind.DUTY, 12, privates),
        ("Sobreaviso", Post.Kind.ON_CALL, 2, privates),
    ):
        post = Post.objects.create(name=name, kind=kind, on_working_days=demand, on_red_days=demand)
        post.ranks.set(allowed)


def _add_queue(
    name: str, ranks: list[Rank], *, rest_days: int, people: int, **hours: object
) -> None:
    rules = Rules.objects.create(method=Method.QUEUE, rest_days=rest_days)
    place = Roster.objects.count()
    roster = Roster.objects.create(name=name, slug=slugify(name), place=place, rules=rules)
    roster.ranks.set(ranks)
    roster.posts.create(name=name, on_working_days=people, on_red_days=people, **hours)


def _send_on_leave(people: list[Person], first_day: date, dice: random.Random) -> None:
    for person in people:
        start = first_day + timedelta(dice.randrange(18))
        Absence.objects.create(person=person, first_day=start, last_day=start + timedelta(9))


def _collect_wishes(
    first_day: date, soldiers: list[Person], admin: Person, dice: random.Random
) -> Month:
    eve = max(first_day - timedelta(7), clock.today() + timedelta(3))
    window = Window(deadline=datetime.combine(eve, time(23, 59), Unit.load().zone))
    month = months.open_month(first_day=first_day, window=window, actor=admin)
    Wish.objects.bulk_create(
        wish for person in soldiers for wish in invent_wishes(window, person, dice)
    )
    return month


def _wish_for_open_days(month: Month, soldier: Person, dice: random.Random) -> None:
    """As someone would who sees which days the calendar strikes through."""
    closed = closed_days(own_crews([month], soldier), soldier, for_on_call=False)
    month.window.wishes.filter(person=soldier).delete()
    Wish.objects.bulk_create(invent_wishes(month.window, soldier, dice, closed))


def invent_wishes(
    window: Window, person: Person, dice: random.Random, closed: Container[date] = ()
) -> list[Wish]:
    """Unsaved wishes within the window's limits: mostly for weekdays, and against weekends."""
    days = [day for day in days_between(window.first_day, window.last_day) if day not in closed]
    days.sort(key=lambda day: dice.random() + 0.35 * (day.weekday() >= SATURDAY))
    wanted: list[date] = []
    for day in days:
        is_apart = all(abs((day - other).days) >= window.wanted_gap for other in wanted)
        if is_apart and len(wanted) < window.max_wanted:
            wanted.append(day)
    unwanted = [day for day in reversed(days) if day not in wanted][: window.max_unwanted]
    return [
        Wish(window=window, person=person, date=day, kind=kind)
        for kind, marked in ((Wish.Kind.WANTED, wanted), (Wish.Kind.UNWANTED, unwanted))
        for day in marked
    ]


def _give_password(person: Person) -> str:
    password = secrets.token_hex(5)
    person.set_password(password)
    person.save()
    return password
