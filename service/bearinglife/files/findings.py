"""What reading a file turns up: bad rows, open questions and assumptions."""

from collections import Counter
from collections.abc import Iterable

from bearinglife.errors import InputError, Option, Phrase, Problem
from bearinglife.files.limits import MAX_LISTED_PROBLEMS
from bearinglife.files.schemas import NoteKind, Question
from bearinglife.schemas.common import refusal
from bearinglife.wording import listed

# The answers to these cannot mend a bad row, so bad rows are reported first.
_LATE_OPTIONS = {
    "life_unit",
    "bearing_type",
    "campaign",
    "estimate",
    "all_failed",
    "split_by",
    "group_size",
    "repeated_specimens",
    "specimen_ranges",
    "unlisted_units",
    "accept_implausible",
}
_LIST_OPTIONS = {"columns", "status_words", "marked_rows"}
_QUESTIONS_ASKED = 20
_CHOICES_NAMED = 12
_NOTES_KEPT = 200


class QuestionError(InputError):
    """The file can be read in more than one way, or lacks something that an option can give."""

    code = "question"

    def __init__(self, questions: list[Question]) -> None:
        super().__init__(Phrase.joined((question.phrase for question in questions), " "))
        self.questions = questions


def question(option: str, doubt: str, choices: Iterable[str] = ()) -> Question:
    choices = list(choices)
    shown = [f"'{choice}'" if "=" in choice or " " in choice else choice for choice in choices]
    answers = (
        f" to {listed(shown, 'or', most=_CHOICES_NAMED)}" if shown and shown != ["true"] else ""
    )
    message = Phrase("{} Set {}{}.", doubt, Option(option), answers)
    return Question(option=option, message=message, doubt=doubt, choices=choices)


class Findings:
    """Collects everything, so that one refusal can name it all."""

    def __init__(self) -> None:
        self.notes: dict[str, NoteKind] = {}
        self._note_counts: Counter[NoteKind] = Counter()
        self._problems: list[Problem] = []
        self._problem_count = 0
        self._outranks_questions = False
        self._questions: dict[tuple[str, ...], Question] = {}

    def note(self, sentence: str, kind: NoteKind = "assumed") -> None:
        if sentence not in self.notes and self._note_counts[kind] < _NOTES_KEPT:
            self._note_counts[kind] += 1
            self.notes[sentence] = kind

    def drop(self, sentence: str) -> None:
        """Note that something in the file is not in the result."""
        self.note(sentence, "dropped")

    def refuse(
        self,
        message: str,
        field: str | None = None,
        line: int | None = None,
        sheet: str | None = None,
    ) -> None:
        self._problem_count += 1
        if len(self._problems) < MAX_LISTED_PROBLEMS:
            self._problems.append(Problem(message, field, line, sheet))

    def refuse_first(
        self, message: str, field: str | None, line: int | None, sheet: str | None
    ) -> None:
        """For a fault that makes questions pointless, such as cells under the wrong header."""
        self._outranks_questions = True
        self.refuse(message, field, line, sheet)

    def ask(self, option: str, doubt: str, choices: Iterable[str] = ()) -> None:
        """Each option is asked for once, but for those that take a list of answers."""
        choices = list(choices)
        topic = (option, *choices) if option in _LIST_OPTIONS else (option,)
        if topic not in self._questions and len(self._questions) < _QUESTIONS_ASKED:
            self._questions[topic] = question(option, doubt, choices)

    def is_asking(self, option: str) -> bool:
        return any(topic[0] == option for topic in self._questions)

    def raise_any(self) -> None:
        questions = list(self._questions.values())
        only_late = all(asked.option in _LATE_OPTIONS for asked in questions)
        if self._problems and (only_late or self._outranks_questions):
            raise self._refusal()
        if questions:
            raise QuestionError(questions)

    def _refusal(self) -> InputError:
        problems = sorted(self._problems, key=lambda found: (found.sheet or "", found.line or 0))
        error = refusal(problems)
        if self._problem_count == len(problems):
            return error
        return InputError(
            Phrase(
                "The file has {:,} faults, of which {:,} are listed: {}",
                self._problem_count,
                len(problems),
                error.message,
            ),
            problems=problems,
        )
