"""The ranks that a new unit starts with, junior first: abbreviation, name, other spellings.

Case, dots, ordinal signs and the usual short forms need no entry: see `rank_names`.
"""

from people.models import Force, Rank

# A state's police and its fire brigade have the same ranks. "PM" or "BM" after one needs no entry.
_STATE_FORCES = [
    ("Sd 2ª Cl", "Soldado de Segunda Classe", "Sd 2, Sd 2C, Sd PM 2ª Cl, Sd BM 2ª Cl"),
    ("Sd", "Soldado", "Sd 1, Sd 1C, Sd 1ª Cl, Sd PM 1ª Cl, Sd BM 1ª Cl"),
    ("Cb", "Cabo", "Corporal"),
    ("3º Sgt", "Terceiro-Sargento", "3S"),
    ("2º Sgt", "Segundo-Sargento", "2S"),
    ("1º Sgt", "Primeiro-Sargento", "1S"),
    ("ST", "Subtenente", "S Ten, Sub Ten, Subten"),
    ("Cad", "Cadete", "Al Of, Aluno-Oficial"),
    ("Asp Of", "Aspirante a Oficial", "Asp"),
    ("2º Ten", "Segundo-Tenente", "2T"),
    ("1º Ten", "Primeiro-Tenente", "1T"),
    ("Cap", "Capitão", ""),
    ("Maj", "Major", ""),
    ("TC", "Tenente-Coronel", "Ten Cel, T Cel"),
    ("Cel", "Coronel", ""),
]

RANK_TABLES: dict[str, list[tuple[str, str, str]]] = {
    Force.AIR_FORCE: [
        ("S2", "Soldado de Segunda Classe", "Sd 2, Sd 2C"),
        ("S1", "Soldado de Primeira Classe", "Sd 1, Sd 1C"),
        ("CB", "Cabo", "Corporal"),
        ("3S", "Terceiro-Sargento", "3º Sgt"),
        ("2S", "Segundo-Sargento", "2º Sgt"),
        ("1S", "Primeiro-Sargento", "1º Sgt"),
        ("SO", "Suboficial", "Sub Of"),
        ("AP", "Aspirante a Oficial", "Asp"),
        ("2T", "Segundo-Tenente", "2º Ten"),
        ("1T", "Primeiro-Tenente", "1º Ten"),
        ("CP", "Capitão", "Cap"),
        ("MJ", "Major", "Maj"),
        ("TC", "Tenente-Coronel", "Ten Cel, T Cel"),
        ("CL", "Coronel", "Cel"),
    ],
    Force.ARMY: [
        ("Sd EV", "Soldado do Efetivo Variável", "EV, Recruta, Sd Recruta"),
        ("Sd EP", "Soldado do Efetivo Profissional", "EP, Sd NB, Sd Engajado"),
        ("Cb", "Cabo", "Corporal"),
        ("3º Sgt", "Terceiro-Sargento", "3S"),
        ("2º Sgt", "Segundo-Sargento", "2S"),
        ("1º Sgt", "Primeiro-Sargento", "1S"),
        ("ST", "Subtenente", "S Ten, Sub Ten"),
        ("Asp Of", "Aspirante a Oficial", "Asp"),
        ("2º Ten", "Segundo-Tenente", "2T"),
        ("1º Ten", "Primeiro-Tenente", "1T"),
        ("Cap", "Capitão", ""),
        ("Maj", "Major", ""),
        ("TC", "Tenente-Coronel", "Ten Cel, T Cel"),
        ("Cel", "Coronel", ""),
    ],
    Force.NAVY: [
        ("MN-RC", "Marinheiro-Recruta", "RC, Recruta"),
        ("MN", "Marinheiro", ""),
        ("SD-FN", "Soldado Fuzileiro Naval", "SD"),
        ("CB", "Cabo", "Corporal"),
        ("3ºSG", "Terceiro-Sargento", "3S"),
        ("2ºSG", "Segundo-Sargento", "2S"),
        ("1ºSG", "Primeiro-Sargento", "1S"),
        ("SO", "Suboficial", "Sub Of"),
        ("GM", "Guarda-Marinha", ""),
        ("2ºTen", "Segundo-Tenente", "2T"),
        ("1ºTen", "Primeiro-Tenente", "1T"),
        ("CT", "Capitão-Tenente", ""),
        ("CC", "Capitão de Corveta", ""),
        ("CF", "Capitão de Fragata", ""),
        ("CMG", "Capitão de Mar e Guerra", ""),
    ],
    Force.MILITARY_POLICE: _STATE_FORCES,
    Force.FIRE_BRIGADE: _STATE_FORCES,
    Force.US_ARMY: [
        ("PVT", "Private", "PV1, E-1"),
        ("PV2", "Private Second Class", "E-2"),
        ("PFC", "Private First Class", "E-3"),
        ("SPC", "Specialist", "SP4"),
        ("CPL", "Corporal", ""),
        ("SGT", "Sergeant", "E-5"),
        ("SSG", "Staff Sergeant", "E-6"),
        ("SFC", "Sergeant First Class", "E-7"),
        ("MSG", "Master Sergeant", ""),
        ("1SG", "First Sergeant", ""),
        ("SGM", "Sergeant Major", ""),
        ("CSM", "Command Sergeant Major", ""),
        ("WO1", "Warrant Officer 1", "W-1"),
        ("CW2", "Chief Warrant Officer 2", "W-2"),
        ("CW3", "Chief Warrant Officer 3", "W-3"),
        ("CW4", "Chief Warrant Officer 4", "W-4"),
        ("CW5", "Chief Warrant Officer 5", "W-5"),
        ("2LT", "Second Lieutenant", "O-1"),
        ("1LT", "First Lieutenant", "O-2"),
        ("CPT", "Captain", "O-3"),
        ("MAJ", "Major", "O-4"),
        ("LTC", "Lieutenant Colonel", "O-5"),
        ("COL", "Colonel", "O-6"),
    ],
    Force.US_NAVY: [
        ("SR", "Seaman Recruit", "E-1"),
        ("SA", "Seaman Apprentice", "E-2"),
        ("SN", "Seaman", "E-3"),
        ("PO3", "Petty Officer Third Class", "E-4"),
        ("PO2", "Petty Officer Second Class", "E-5"),
        ("PO1", "Petty Officer First Class", "E-6"),
        ("CPO", "Chief Petty Officer", "E-7"),
        ("SCPO", "Senior Chief Petty Officer", "E-8"),
        ("MCPO", "Master Chief Petty Officer", "E-9"),
        ("WO1", "Warrant Officer 1", "W-1"),
        ("CWO2", "Chief Warrant Officer 2", "W-2"),
        ("CWO3", "Chief Warrant Officer 3", "W-3"),
        ("CWO4", "Chief Warrant Officer 4", "W-4"),
        ("CWO5", "Chief Warrant Officer 5", "W-5"),
        ("ENS", "Ensign", "O-1"),
        ("LTJG", "Lieutenant Junior Grade", "O-2, Lt JG, Lt. (j.g.)"),
        ("LT", "Lieutenant", "O-3"),
        ("LCDR", "Lieutenant Commander", "O-4, Lt Cdr, Lt Cmdr"),
        ("CDR", "Commander", "O-5, Cmdr"),
        ("CAPT", "Captain", "O-6"),
    ],
}


def ranks_of(force: str) -> list[Rank]:
    """Unsaved. Levels go in tens, which leaves room for a rank in between."""
    return [
        Rank(code=code, name=name, spellings=spellings, level=place * 10)
        for place, (code, name, spellings) in enumerate(RANK_TABLES[force], start=1)
    ]
