"""What the heading of a column says that it holds."""

import re
import unicodedata
from collections.abc import Collection

_ROLES = {
    "student": "student students studentin studierende etudiant etudiante eleve estudiante alumno aluno "
    "studente candidate participant pupil 学生 студент",
    "full": "fullname studentname nameofstudent displayname nomcomplet nomprenom nombrecompleto nomecompleto "
    "imieinazwisko 姓名 氏名 성명 фио",
    "name": "name names naam navn namn 名前 이름 الاسم שם",
    "first": "first firstname firstnames givenname givennames forename forenames vorname prenom nombre nome "
    "voornaam fornavn fornamn imie имя",
    "last": "last lastname surname familyname nachname familienname nom nomdefamille apellido apellidos "
    "cognome sobrenome achternaam etternavn efternavn efternamn nazwisko фамилия",
    "id": "id idnumber studentid studentnumber studentno userid username sisuserid sisloginid login "
    "candidatenumber rollno rollnumber matrikelnummer matrikelnr matricule matricola matricula "
    "studentnummer 学号 学籍番号 학번",
    "participant": "identifier",  # in Moodle's grading worksheet, whose cells are like "Participant 17"
    "email": "email emailaddress mail emailadresse courriel correo",
    "question": "question questions questionnumber questionno q problem frage aufgabe pregunta domanda vraag",
    "answer": "answer answers response antwort reponse respuesta risposta resposta antwoord",
}


def plain(heading: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading[:100]).casefold()))


_ROLE_OF = {plain(word): name for name, words in _ROLES.items() for word in words.split()}
IDS = ("id", "email", "participant")
WHO = ("student", "full", "name", "first", "last", "id", "email")


def role(heading: str) -> str | None:
    return _ROLE_OF.get(plain(heading))


def question_label(cell: str) -> str:
    """
    >>> [question_label(cell) for cell in ("3", "Q3", "Question 3", "3.0", "3B", "Q3 (b)", "Week 3")]
    ['3', '3', '3', '3', '3b', '3b', '']
    """
    pattern = r"([^\W\d_]*)[ ._#]*(\d{1,6})(?:[.,]0*)?[ _-]?\(?([a-z]?)\)?"
    found = re.fullmatch(pattern, cell.strip().lower())
    if found and (not found[1] or role(found[1]) in ("question", "answer")):
        return f"{int(found[2])}{found[3]}"
    return ""


def is_canvas(heading: Collection[str]) -> bool:
    """Whether it is the heading of a gradebook from Canvas."""
    return next(iter(heading), "") in ("Student", "LastName") and "ID" in heading and "Section" in heading


def naming_columns(heading: list[str]) -> list[int]:
    """The columns that make up a student's name, from the likeliest that the heading has."""
    at = {role(cell): place for place, cell in reversed(list(enumerate(heading)))}
    # "Name" is the surname beside a first name, and the first name beside a surname.
    for roles in ("student", "first last", "full", "first name", "name last", "name", "id", "email"):
        if all(name in at for name in roles.split()):
            return [at[name] for name in roles.split()]
    return [at[name] for name in ("first", "last") if name in at]
