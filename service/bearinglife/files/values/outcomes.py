"""The words in which labs say how a unit ended: "Failed (IR)", "Durchläufer", "no damage"."""

import functools
import re
import unicodedata
from dataclasses import dataclass

from bearinglife.files.cells import Cell, plain
from bearinglife.files.values.vocabulary import by_spelling, compact

FAILURE, SUSPENSION, RUNNING = "failure", "suspension", "running"
# Left- and interval-censored. `observations` makes failures within an interval of them.
FAILED_BEFORE, FAILED_BETWEEN = "failed before", "failed between"
UNFAILED = (SUSPENSION, RUNNING)

_WORDS = by_spelling(
    {
        FAILURE: "f fail failed failures fatigue spall spalled broken exact uncensored event "
        "damaged defective ausfall ausfälle ausgefallen defekt schaden défaillance défaillances "
        "défaillant rupture rompu cassé avarie fallo fallos falla fallado fallido avería roto "
        "guasto guasti rotto rottura cedimento falha falhou uitgevallen uitval gefaald defect "
        "haveri havererad awaria uszkodzone porucha отказ разрушен 故障 破損 失效 损坏 고장 파손",
        SUSPENSION: "s c r ro susp suspend suspended suspensions cens censor censored "
        "rightcensored runout runouts survived survivor survivors unfailed notfailed nofailure "
        "didnotfail intact undamaged removed pass passed durchläufer dl zensiert ausgesetzt "
        "suspendiert überlebt intakt suspendu suspendue suspendus censuré survivant suspendido "
        "suspendida suspendidos censurado superviviente sospeso sospesi sospensione censurato "
        "suspenso suspensão opgeschort gecensureerd doorloper censurerad zawieszone "
        "приостановлен цензурирован 打切り 打ち切り 打切 未破損 未失效 截尾 删失 중도절단",
        RUNNING: "stillrunning ongoing inprogress ontest intest undertest läuft läuftnoch laufend "
        "encours encurso enmarcha incorso emcurso emandamento loopt pågår работает 試験中 運転中 "
        "継続中 运行中 试验中",
    }
)
# "Stopped" beside "failed" is a suspension; beside "running" it may well be a failure.
_VAGUE_WORDS = by_spelling(
    {
        SUSPENSION: "ok okay good none stopped terminated aborted discontinued interrupted "
        "withdrawn io inordnung ob kein keine keiner ohne abgebrochen abbruch gestoppt ausgebaut "
        "arrêté interrompu aucun aucune ras bon detenido parado interrumpido ninguno ninguna "
        "interrotto fermato nessuno nessuna interrompido nenhum gestopt geen avbruten ingen "
        "przerwane остановлен снят нет 中止 中断 停止 なし 異常なし 正常 完好 无",
        FAILURE: "nok notok nio ng ko hs",
    }
)
_CENSORING_WORDS = by_spelling(
    {
        SUSPENSION: "right rc rechtszensiert",
        FAILED_BEFORE: "left l lc leftcensored linkszensiert",
        FAILED_BETWEEN: "interval i ic intervalcensored intervallzensiert",
    }
)
_KINDS_OF_DAMAGE = (
    r"spall|pitting|flak|crack|fractur|seiz|fatigue|peel|smear|damage|schaden|schäl|ermüd|bruch"
    r"|riss|[ée]caill|fissur|picadura|descasc|desconch|vaiolat|sfaldat|выкраш|はく離|剥離|剥落"
)
_DAMAGE = re.compile(
    rf"{_KINDS_OF_DAMAGE}"
    r"|\b(ir|or|ar|wk|balls?|rollers?|cage|inner|outer|raceway|innenring|außenring|aussenring"
    r"|kugel|wälzkörper|käfig|bague|bille|anillo|pista|bola|anello|sfera)\b|内輪|外輪|内圈|外圈",
    re.IGNORECASE,
)
_NEGATION = re.compile(
    r"\b(no|not|non|without|free|kein\w*|nicht|ohne|sans|pas|aucune?|sin|senza|nessun\w*|sem|não"
    r"|geen|niet|без|нет|не)\b|なし|無|无|未",
    re.IGNORECASE,
)
_NO_FAULT = re.compile(
    rf"({_NEGATION.pattern})\W*(de |d'|visible |sichtbare\w* )?(fail|defe[ck]t|fault|finding|befund"
    r"|ausf|ausgef|défa|dommage|fall[oa]|daño|dann[oi]|guast|falha|schade|отказ"
    rf"|{_KINDS_OF_DAMAGE})\w*\W*",
    re.IGNORECASE,
)
# A fault of the rig ends a test without a failure of the bearing, but labs differ on that.
_OTHER_CAUSE = re.compile(
    r"\b(rig|motor|power|shaft|belt|sensor|machine|pump|other|neighbou?r|partner|start|banc)\b"
    r"|prüfstand|strom",
    re.IGNORECASE,
)
_LONGEST = 200


@dataclass(frozen=True)
class Outcome:
    """`detail` is the failure mode of a failure, or a note on a suspension."""

    status: str
    detail: str | None = None
    # It holds only in a column that also has a clear word for the opposite status.
    vague: bool = False


def status_of(cell: Cell) -> str | None:
    """The status that a single clear word gives. With a question mark it gives none."""
    status = None if "?" in plain(cell) else _WORDS.get(compact(cell))
    return SUSPENSION if status == RUNNING else status


@functools.lru_cache(maxsize=4096)
def outcome_of(cell: Cell) -> Outcome | None:
    """None unless the text says one thing only."""
    text = unicodedata.normalize("NFKC", plain(cell))
    if "?" in text or len(text) > _LONGEST:
        return None
    word = compact(text)
    if status := _WORDS.get(word) or _CENSORING_WORDS.get(word):
        return Outcome(status)
    if status := _VAGUE_WORDS.get(word):
        return Outcome(status, vague=True)
    if _NO_FAULT.fullmatch(text):
        return Outcome(SUSPENSION)
    for gap in reversed(list(re.finditer(r"\s*[(\[,;:/–-]\s*|\s+", text))):
        head, tail = compact(text[: gap.start()]), text[gap.end() :].strip(" ()[]")
        is_word = head in _WORDS or head in _VAGUE_WORDS
        if is_word and tail and (len(head) > 1 or gap[0].strip()):
            return _with_detail(head, tail)
    if _DAMAGE.search(text) and not _speaks_against_failure(text):
        return Outcome(FAILURE, plain(cell))
    return None


def _with_detail(head: str, tail: str) -> Outcome | None:
    status = _WORDS.get(head) or _VAGUE_WORDS[head]
    if status == FAILURE:
        if _speaks_against_failure(tail):
            return None
        # In "Spall, inner ring" the first word is part of the mode.
        return Outcome(FAILURE, f"{head} {tail}" if _DAMAGE.search(head) else tail)
    is_explicit = head.startswith(("susp", "cens", "zens", "sosp"))
    has_failed = _DAMAGE.search(tail) or FAILURE in map(status_of, _words(tail))
    if has_failed and not (is_explicit or _NO_FAULT.fullmatch(tail) or _OTHER_CAUSE.search(tail)):
        return None
    return Outcome(status, tail, vague=head in _VAGUE_WORDS)


def _speaks_against_failure(text: str) -> bool:
    unfailed = any(
        (_WORDS.get(word) or _VAGUE_WORDS.get(word)) in UNFAILED
        for word in map(compact, _words(text))
    )
    return unfailed or bool(_NEGATION.search(text) or _OTHER_CAUSE.search(text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]{2,}", text)


def mentions_other_cause(cell: Cell) -> bool:
    """Whether free text speaks of the rig or of a neighbour, which may have ended the run."""
    return bool(_OTHER_CAUSE.search(plain(cell)[:_LONGEST]))


def mentions_damage(cell: Cell) -> bool:
    text = plain(cell)[:_LONGEST]
    return bool(_DAMAGE.search(text)) or FAILURE in map(status_of, _words(text))


def mentions_unfailed(cell: Cell) -> bool:
    """Whether free text has a word for a unit that did not fail."""
    text = plain(cell)[:_LONGEST]
    outcome = outcome_of(text)
    if outcome is not None:
        return outcome.status in UNFAILED
    words = map(compact, _words(text))
    return bool(_NO_FAULT.search(text)) or any(
        (_WORDS.get(word) or (len(word) > 5 and _VAGUE_WORDS.get(word))) in UNFAILED
        for word in words
    )
