"""Cell formulas that keep the rules for missing values, in functions that Excel 2016 and LibreOffice share.

A cell holds a number or a word: NO, IE, "confidential" or "not estimated". A formula first counts the numbers among
the cells it reads, so a blank or any other text gives "not estimated" and never counts as zero.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kuiki.formulas.keys import Key
from kuiki.formulas.steps import Step
from kuiki.labels import Label

LONGEST_FORMULA = 8192
# Each range of a sum is written up to nine times; this many stay within the longest formula.
MOST_RANGES = 15
NOT_ESTIMATED, CONFIDENTIAL = Label("未推計", "NE"), Label("秘匿", "C")
BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_FUNCTIONS = {"min": "MIN", "max": "MAX", "exp": "EXP", "log": "LN"}
_CAN_FAIL = ("/", "^", "log", "exp")
_NIL = ("NO", "IE")


@dataclass(eq=False)
class Cell:
    """One step with a place of its own in a workbook."""

    step: Step
    title: str
    term: "Term | None" = None  # none for an input, or for a gap that no formula can fill
    may_be_nil: bool = False  # NO or IE
    may_be_secret: bool = False


class Term(NamedTuple):
    """An expression over cells.

    `operation` is a step's, or `cell`, `number`, `secret` (a cell whose confidential value counts as zero) or `none`
    (a branch in which the area has nothing).
    """

    operation: str
    operands: tuple["Term", ...] = ()
    cell: Cell | None = None
    text: str = ""  # a number as it is written
    year: int | None = None  # that the cell was asked for, which differs from its own where a value is carried

    def walk(self) -> Iterator["Term"]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    @property
    def cells(self) -> list[Cell]:
        return [term.cell for term in self.walk() if term.cell]

    @property
    def may_be_nil(self) -> bool:
        if self.cell:
            return self.cell.may_be_nil
        answers = [operand.may_be_nil for operand in self.operands]
        match self.operation:
            case "*":
                return any(answers)
            case "/":
                return answers[0]
            case "if":
                return any(answers[1:])
            case "+" | "-" | "sum" | "min" | "max":
                return all(answers)
        return self.operation == "none"

    @property
    def may_be_secret(self) -> bool:
        return any(term.operation == "cell" and term.cell and term.cell.may_be_secret for term in self.walk())


class Address(NamedTuple):
    """Counted from zero."""

    sheet: str
    column: int
    row: int

    def seen_from(self, sheet: str) -> str:
        letters, number = "", self.column + 1
        while number:
            number, remainder = divmod(number - 1, 26)
            letters = chr(ord("A") + remainder) + letters
        prefix = "" if sheet == self.sheet else "'" + self.sheet.replace("'", "''") + "'!"
        return f"{prefix}{letters}{self.row + 1}"


def shown(value: float | None, key: Key) -> float | str:
    """What a cell holds for a figure."""
    if key in (Key.NO, Key.IE):
        return key.name
    return str(CONFIDENTIAL if key == Key.C else NOT_ESTIMATED) if value is None else value + 0.0


def literal(text: object) -> str:
    return '"' + str(text).replace('"', '""') + '"'


def runs_of(addresses: Iterable[Address]) -> list[list[Address]]:
    """Neighbours go together, down or across, whichever makes fewer runs. A cell listed twice stays twice."""
    listed = list(addresses)

    def along(down: int, across: int) -> list[list[Address]]:
        runs: list[list[Address]] = []
        for each in sorted(listed, key=lambda at: at if down else (at.sheet, at.row, at.column)):
            if runs and runs[-1][-1] == (each.sheet, each.column - across, each.row - down):
                runs[-1].append(each)
            else:
                runs.append([each])
        return runs

    return min(along(1, 0), along(0, 1), key=len)


def ranges_of(addresses: Iterable[Address], sheet: str) -> list[str]:
    return [
        first.seen_from(sheet) + (f":{rest[-1].seen_from(first.sheet)}" if rest else "")
        for first, *rest in runs_of(addresses)
    ]


def counted(ranges: Sequence[str], *words: object) -> str:
    return "+".join(f"COUNTIF({each},{literal(word)})" for word in words for each in ranges)


def sum_of_estimated(ranges: Sequence[str]) -> str:
    """The sum of the cells that have a figure. Whoever shows it says what it leaves out."""
    listed = ",".join(ranges)
    rest = f'IF({counted(ranges, "NO")}>0,"NO",{_gap(f"{counted(ranges, CONFIDENTIAL)}>0")})'
    return f'IF(COUNT({listed})>0,SUM({listed}),IF({counted(ranges, "IE")}>0,"IE",{rest}))'


def _gap(is_secret: str = "") -> str:
    return f"IF({is_secret},{literal(CONFIDENTIAL)},{literal(NOT_ESTIMATED)})" if is_secret else literal(NOT_ESTIMATED)


def _joined(function: str, tests: Iterable[str]) -> str:
    listed = list(dict.fromkeys(tests))
    return listed[0] if len(listed) == 1 else f"{function}({','.join(listed)})"


class Formulas:
    """Writes terms as the formulas of one sheet, without the leading equals sign."""

    def __init__(self, address_of: Callable[[Cell], Address], sheet: str) -> None:
        self._address_of, self._sheet = address_of, sheet

    def of(self, term: Term) -> str:
        if term.operation == "cell" and term.cell and term.cell.step.operation != "input":
            return self._name(term.cell)
        if term.operation == "none":
            return '"NO"'
        if term.operation == "if":
            test, then, otherwise = term.operands
            choice = f"IF({self._arithmetic(test, _lenient(test, True))}>0,{self.of(then)},{self.of(otherwise)})"
            return self._guarded(test, choice, _lenient(test, True))
        if term.operation == "sum":
            return self._sum(term)
        lenient = _lenient(term, False)
        body = self._arithmetic(term, lenient)
        if any(part.operation in _CAN_FAIL and part.operands[-1].cells for part in term.walk()) or "^" in body:
            body = f"IFERROR({body},{_gap()})"
        if lenient:
            return self._unless_nil(term, self._guarded(term, body, lenient))
        return self._guarded(term, body, lenient, lambda gap: self._unless_nil(term, gap))

    def _name(self, cell: Cell) -> str:
        return self._address_of(cell).seen_from(self._sheet)

    def _guarded(
        self, term: Term, body: str, lenient: dict[Cell, list[str]], otherwise: Callable[[str], str] = str
    ) -> str:
        cells = list(dict.fromkeys(term.cells))
        if not cells:
            return body
        count = f"COUNT({','.join(map(self._name, cells))})"
        count += "".join(f"+({self._name(cell)}={literal(word)})" for cell in lenient for word in lenient[cell])
        hidden = [cell for cell in cells if cell.may_be_secret and str(CONFIDENTIAL) not in lenient.get(cell, ())]
        secrets = "".join(f"+({self._name(cell)}={literal(CONFIDENTIAL)})" for cell in hidden)
        return f"IF({count}={len(cells)},{body},{otherwise(_gap(secrets and f'{count}{secrets}={len(cells)}'))})"

    def _unless_nil(self, term: Term, otherwise: str) -> str:
        """What does not occur needs no factor, and stays NO or IE."""
        if not term.may_be_nil:
            return otherwise
        deciding = _deciding(term)
        if len(deciding) == 1 and deciding[0].cell:
            return f"IF({self._is(term, _NIL)},{self._name(deciding[0].cell)},{otherwise})"
        rest = ("IE",) if all(each.cell for each in deciding) else _NIL
        return f'IF({self._is(term, ("NO",))},"NO",IF({self._is(term, rest)},"IE",{otherwise}))'

    def _is(self, term: Term, words: tuple[str, ...]) -> str:
        tests: list[str] = []
        for part in _deciding(term):
            if part.cell:
                tests += [f'{self._name(part.cell)}="{word}"' for word in words]
            else:
                tests.append(_joined("AND", (self._is(operand, words) for operand in part.operands)))
        return _joined("OR", tests)

    def _arithmetic(self, term: Term, lenient: dict[Cell, list[str]], binding: int = 0) -> str:
        if term.cell:
            return f"N({self._name(term.cell)})" if term.cell in lenient else self._name(term.cell)
        if term.operation == "number":
            return f"({term.text})" if binding and (term.text[0] == "-" or "/" in term.text) else term.text
        if term.operation in _FUNCTIONS:
            arguments = ",".join(self._arithmetic(operand, lenient) for operand in term.operands)
            return f"{_FUNCTIONS[term.operation]}({arguments})"
        own, (left, right) = BINDING[term.operation], term.operands
        # Brackets on the right keep the order of the operations, and so the rounding, as it was computed.
        text = (
            self._arithmetic(left, lenient, own + (term.operation == "^"))
            + term.operation
            + self._arithmetic(right, lenient, own + 1)
        )
        return f"({text})" if own < binding else text

    def _sum(self, term: Term) -> str:
        ranges = ranges_of(map(self._address_of, term.cells), self._sheet)
        listed, size = ",".join(ranges), len(term.operands)
        as_zero = any(part.operation == "secret" for part in term.operands)
        words = [*(_NIL if any(part.may_be_nil for part in term.operands) else ()), *([CONFIDENTIAL] * as_zero)]
        count = "+".join(filter(None, [f"COUNT({listed})", counted(ranges, *words)]))
        body = f"SUM({listed})"
        if term.may_be_nil:
            numbers = "+".join(filter(None, [f"COUNT({listed})", counted(ranges, *([CONFIDENTIAL] * as_zero))]))
            body = f'IF({numbers}>0,{body},IF({counted(ranges, "IE")}>0,"IE","NO"))'
        is_secret = f"{count}+{counted(ranges, CONFIDENTIAL)}={size}" if term.may_be_secret and not as_zero else ""
        return f"IF({count}={size},{body},{_gap(is_secret)})"


def _deciding(term: Term) -> list[Term]:
    """The factors of a product, any one of which makes it NO or IE."""
    if term.operation not in ("*", "/"):
        return [term]
    factors = term.operands if term.operation == "*" else term.operands[:1]
    return [part for factor in factors if factor.may_be_nil for part in _deciding(factor)]


def _lenient(term: Term, is_added: bool) -> dict[Cell, list[str]]:
    """The cells in which a word counts as zero, with those words."""
    if term.cell:
        words = [*(_NIL if is_added and term.may_be_nil else ())]
        words += [str(CONFIDENTIAL)] if term.operation == "secret" else []
        return {term.cell: words} if words else {}
    found: dict[Cell, list[str]] = {}
    for operand in term.operands:
        for cell, words in _lenient(operand, is_added or term.operation not in ("*", "/")).items():
            found[cell] = list(dict.fromkeys([*found.get(cell, ()), *words]))
    return found
