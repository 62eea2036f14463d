"""The ranks that a new unit starts with, junior first: abbreviation, name, other spellings."""

from people.models import Force

RANK_TABLES: dict[str, list[tuple[str, str, str]]] = {
    Force.AIR_FORCE: [
        ("S2", "Soldado de Segunda Classe", ""),
        ("S1", "Soldado de Primeira Classe", ""),
        ("CB", "Cabo", ""),
        ("3S", "Terceiro-Sargento", "3º Sgt"),
        ("2S", "Segundo-Sargento", "2º Sgt"),
        ("1S", "Primeiro-Sargento", "1º Sgt"),
        ("SO", "Suboficial", ""),
        ("AP", "Aspirante a Oficial", "Asp"),
        ("2T", "Segundo-Tenente", "2º Ten"),
        ("1T", "Primeiro-Tenente", "1º Ten"),
        ("CP", "Capitão", "Cap"),
        ("MJ", "Major", "Maj"),
        ("TC", "Tenente-Coronel", "Ten Cel"),
        ("CL", "Coronel", "Cel"),
    ],
}
