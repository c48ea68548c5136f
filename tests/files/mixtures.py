"""Made-up campaigns, written in random mixtures of layouts, languages and units."""

import io
import random
from dataclasses import dataclass
from datetime import datetime, timedelta

import xlsxwriter

_TERMS = (
    "number life status failure suspension lot test load speed temperature remark hours start end"
)
_LANGUAGES = [
    "No|Life|Status|Failed|Suspended|Lot|Test no.|Radial load|Speed|Oil temp|Remark|h|Start|Stop",
    "Brg no.|Running time|Result|F|S|Batch|Test ID|Fr|Shaft speed|Temp|Comment|hrs|Start|End",
    "Prüfling|Laufzeit|Ergebnis|Ausfall|Durchläufer|Los|Versuch|Radiallast|Drehzahl|Öltemperatur"
    "|Bemerkung|Std.|Beginn|Ende",
    "N°|Durée de vie|État|Défaillance|Suspendu|Lot|Essai|Charge radiale|Vitesse|Température"
    "|Remarque|heures|Début|Fin",
    "Muestra|Vida|Estado|Fallo|Suspendido|Lote|Ensayo|Carga radial|Velocidad|Temperatura"
    "|Observaciones|horas|Inicio|Fin",
    "Campione|Durata|Esito|Guasto|Sospeso|Lotto|Prova|Carico radiale|Velocità|Temperatura"
    "|Commento|ore|Inizio|Fine",
    "試料番号|寿命|状態|破損|打切り|ロット|試験番号|ラジアル荷重|回転数|温度|備考|時間|開始|終了",
]
# The reader knows no Finnish.
_UNKNOWN = "Nro|Kesto|Tila|Vaurio|Keskeytetty|Erä|Koe|Kuorma|Nopeus|Lämpötila|Huom|h|Alku|Loppu"
_UNITS = {
    "load": {"N": lambda n: n, "kN": lambda n: n / 1000, "daN": lambda n: n / 10},
    "speed": {"rpm": lambda n: n, "1/min": lambda n: n, "Hz": lambda n: n / 60},
    "temperature": {"°C": lambda c: c, "°F": lambda c: c * 9 / 5 + 32, "K": lambda c: c + 273.15},
}
_MIDNIGHT = datetime(2025, 3, 3)


@dataclass
class Test:
    __test__ = False
    units: list[tuple[float, bool]]
    conditions: dict[str, float]


@dataclass
class Mixture:
    """A file is ambiguous if a careful reader of it would have to ask."""

    tests: list[Test]
    content: bytes
    is_ambiguous: bool
    has_conditions: bool
    styles: str


def _made_up(dice):
    lives = dice.sample(range(40, 3000), dice.randint(3, 7))
    stop = float(max(lives) + dice.randint(1, 500))
    units = [(life + dice.choice([0, 0.5]), True) for life in lives]
    units += [(stop, False)] * dice.randint(2, 4)
    dice.shuffle(units)
    levels = {"load": range(2000, 9000, 500), "speed": (3000, 6000), "temperature": (60, 80, 100)}
    return Test(units, {name: dice.choice(values) for name, values in levels.items()})


class _Writer:
    def __init__(self, dice, in_workbook):
        self.dice, pick = dice, dice.choice
        self.is_unknown = dice.random() < 0.08
        language = _UNKNOWN if self.is_unknown else pick(_LANGUAGES)
        self.words = dict(zip(_TERMS.split(), language.split("|"), strict=True))
        self.mark = "." if in_workbook else pick(".,")
        self.in_workbook = in_workbook
        self.life = pick(
            ["header", "header", "row", "cell", "clock", "thousands", "moments", "meter"]
        )
        self.status = pick(["words", "words", "detail", "sign", "crosses", "remark", "star"])
        if self.life in ("moments", "meter") and self.status in ("sign", "star"):
            self.status = "words"
        self.place = pick(["above", "one cell", "row above", "below", "beside", "columns", "none"])
        self.lots = pick(
            ["one", "one", "stacked", "side by side", "column"]
            + ["sheets", "joined"] * 3 * in_workbook
        )
        if self.lots in ("column", "joined") or (self.lots, self.place) == (
            "side by side",
            "beside",
        ):
            self.place = "columns"
        self.units = {name: pick(list(units)) for name, units in _UNITS.items()}
        self.brackets = pick(["{} ({})", "{} [{}]", "{}（{}）", "{} / {}"])
        self.has_numbers, self.has_mean, self.has_title = (dice.random() < 0.5 for _ in range(3))

    def text(self, number):
        return f"{number:.10g}".replace(".", self.mark)

    def cell(self, number):
        return float(f"{number:.10g}") if self.in_workbook else self.text(number)

    def conditions(self, test):
        return [
            (self.words[name], unit, _UNITS[name][unit](test.conditions[name]))
            for name, unit in self.units.items()
        ]

    def header(self, test):
        words, unit = self.words, self.words["hours"]
        lives = {
            "header": [(words["life"], unit)],
            "row": [(words["life"], unit)],
            "thousands": [(words["life"], "1000 h")],
            "moments": [(words["start"], ""), (words["end"], "")],
            "meter": [(words["start"], unit), (words["end"], unit)],
        }.get(self.life, [(words["life"], "")])
        statuses = {
            "crosses": [words["failure"], words["suspension"]],
            "remark": [words["remark"]],
            "sign": [],
            "star": [],
        }.get(self.status, [words["status"]])
        names = [(words["number"], "")] * self.has_numbers + lives + [(s, "") for s in statuses]
        if self.place == "columns" and self.lots != "joined":
            names += [(name, unit) for name, unit, _ in self.conditions(test)]
        if self.life == "row":
            return [[name for name, _ in names], [unit for _, unit in names]]
        return [[self.brackets.format(name, unit) if unit else name for name, unit in names]]

    def row(self, number, life, failed, test):
        start = self.dice.randint(100, 9000)
        lives = {
            "cell": [f"{self.text(life)} {self.words['hours']}"],
            "clock": [f"{int(life)}:{int(life % 1 * 60):02}"],
            "thousands": [f"{life / 1000:.4f}".replace(".", self.mark)],
            "moments": [str(_MIDNIGHT + timedelta(hours=start + hours)) for hours in (0, life)],
            "meter": [self.cell(start), self.cell(start + life)],
        }.get(self.life, [self.cell(life)])
        if not failed and self.status in ("sign", "star"):
            written = lives[0] if isinstance(lives[0], str) else self.text(life)
            lives = [f">{written}" if self.status == "sign" else f"{written}*"]
        word = self.words["failure" if failed else "suspension"]
        statuses = {
            "words": [word],
            "detail": [f"{word} (IR)" if failed else word],
            "crosses": ["x", ""] if failed else ["", "x"],
            "remark": ["" if failed else word],
        }.get(self.status, [])
        in_columns = self.place == "columns" and self.lots != "joined"
        values = [self.cell(value) for _, _, value in self.conditions(test) if in_columns]
        return [self.cell(number)] * self.has_numbers + lives + statuses + values

    def rows(self, test):
        return [self.row(n, *unit, test) for n, unit in enumerate(test.units, start=1)]

    def block(self, test):
        table = self.header(test) + self.rows(test)
        if self.has_mean and self.has_numbers:
            table.append(
                ["Mean", self.cell(sum(life for life, _ in test.units) // len(test.units))]
            )
        conditions = self.conditions(test)
        pairs = [[self.brackets.format(name, unit), self.cell(v)] for name, unit, v in conditions]
        if self.place == "beside":
            width = len(table[0]) + 1
            for row, (name, unit, value) in zip(table, conditions, strict=False):
                row += [""] * (width - len(row)) + [name, self.cell(value), unit]
        above = {
            "above": pairs,
            "one cell": [[f"{name}: {self.text(v)} {unit}"] for name, unit, v in conditions],
            "row above": [*map(list, zip(*pairs, strict=True)), []],
        }.get(self.place, [])
        return above + table + ([[], *pairs] if self.place == "below" else [])

    def sheets(self, tests):
        title = [["Endurance test report"], []] * self.has_title
        names = [f"{self.words['lot']} {number + 7}" for number in range(len(tests))]
        blocks = [[[name], *self.block(test)] for name, test in zip(names, tests, strict=True)]
        if self.lots == "one":
            return {"Data": title + self.block(tests[0])}
        if self.lots == "sheets":
            return {f"T{n}": title + self.block(test) for n, test in enumerate(tests)}
        if self.lots == "stacked":
            return {"Data": title + [row for block in blocks for row in (*block, [])]}
        if self.lots == "side by side":
            width, height = max(map(len, blocks[0])) + 1, max(map(len, blocks))
            padded = [
                [row + [""] * (width - len(row)) for row in block + [[]] * (height - len(block))]
                for block in blocks
            ]
            return {
                "Data": title
                + [[c for row in rows for c in row] for rows in zip(*padded, strict=True)]
            }
        first, *others = self.header(tests[0])
        results = [[self.words["test"], *first], *(["", *row] for row in others)]
        results += [[f"T{n}", *row] for n, test in enumerate(tests) for row in self.rows(test)]
        if self.lots == "column":
            return {"Data": title + results}
        header = [self.brackets.format(name, unit) for name, unit, _ in self.conditions(tests[0])]
        values = [[f"T{n}", *(v for _, _, v in self.conditions(t))] for n, t in enumerate(tests)]
        return {"Tests": [[self.words["test"], *header], *values], "Results": title + results}


def mixture(seed, in_workbook):
    dice = random.Random(seed)
    writer = _Writer(dice, in_workbook)
    tests = [_made_up(dice) for _ in range(1 if writer.lots == "one" else dice.randint(2, 3))]
    sheets = writer.sheets(tests)
    if in_workbook:
        output = io.BytesIO()
        with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for line, row in enumerate(rows):
                    sheet.write_row(line, 0, row)
        content = output.getvalue()
    else:
        sign = dice.choice(";\t" if writer.mark == "," else ",;\t")
        width = max(map(len, sheets["Data"]))
        lines = (sign.join(row + [""] * (width - len(row))) for row in sheets["Data"])
        content = "\n".join(lines).encode(dice.choice(["utf-8", "utf-8-sig", "utf-16"]))
    is_ambiguous = (
        writer.is_unknown or writer.life == "meter" or writer.status in ("remark", "star")
    )
    has_conditions = writer.place != "none" and not writer.is_unknown
    styles = (
        f"{writer.words['life']}, {writer.life}, {writer.status}, {writer.place}, {writer.lots}"
    )
    return Mixture(tests, content, is_ambiguous, has_conditions, styles)
