"""Steps as JSON and back, so that an adopted figure keeps its explanation whatever changes later.

The layout is a stored format: add to it, and keep reading what earlier releases wrote.
"""

import json
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from kuiki.formulas.grid import Member
from kuiki.formulas.keys import Key
from kuiki.formulas.quantity import Origin
from kuiki.formulas.steps import Step
from kuiki.formulas.units import parse_unit
from kuiki.labels import Label

FORMAT = 1


def freeze(roots: Mapping[str, Step]) -> dict[str, Any]:
    """Write each shared step and each text once; operands and texts are positions in those lists."""
    rows: list[dict[str, Any]] = []
    positions: dict[int, int] = {}
    texts: dict[Label, int] = {}

    def text(label: Label | None) -> int | None:
        return None if label is None else texts.setdefault(label, len(texts))

    def write(step: Step) -> int:
        if id(step) not in positions:
            origin = step.origin
            row = {
                "operation": step.operation,
                "value": step.value,
                "key": step.key.name,
                "unit": str(step.unit),
                "operands": [write(operand) for operand in step.operands],
                "label": text(step.label),
                "place": [[name, member, text(getattr(member, "label", None))] for name, member in step.place],
                "note": text(step.note),
                "scale": None if step.scale == 1 else step.scale,
                "reference": step.reference,
                "origin": origin
                and [origin.kind, text(origin.source), origin.id, origin.uncertainty, origin.confidential],
            }
            positions[id(step)] = len(rows)
            rows.append({name: field for name, field in row.items() if field not in (None, "", [])})
        return positions[id(step)]

    written = {name: write(step) for name, step in roots.items()}
    return {"format": FORMAT, "roots": written, "steps": rows, "texts": [[label.ja, label.en] for label in texts]}


def to_bytes(frozen: Mapping[str, Any]) -> bytes:
    """JSON with a step on each line, so that one explanation can be read without parsing all the others."""
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    head = encode({name: part for name, part in frozen.items() if name != "steps"} | {"steps": []})
    return "\n".join([head.removesuffix("]}"), ",\n".join(map(encode, frozen["steps"])), "]}"]).encode()


def from_bytes(content: bytes) -> dict[str, Any]:
    """For `thaw`. JSON that is all on one line is read whole."""
    head, *lines = content.split(b"\n")
    return json.loads(head + b"]}") | {"steps": _Lines(lines)} if lines else json.loads(head)


class _Lines:
    def __init__(self, lines: list[bytes]) -> None:
        self._lines = lines

    def __getitem__(self, position: int) -> dict[str, Any]:
        return json.loads(self._lines[position].removesuffix(b",").decode())


def thaw(frozen: Mapping[str, Any]) -> Callable[[str], Step]:
    """Gives a root by its name. Steps are made as they are needed, for a prefecture's plan has tens of thousands."""
    texts: dict[int | None, Label] = {position: Label(*pair) for position, pair in enumerate(frozen["texts"])}

    @cache
    def member_of(member: Any, text: int | None) -> Any:
        return member if text is None else Member(member, texts[text].ja, texts[text].en)

    @cache
    def read(position: int) -> Step:
        row = frozen["steps"][position]
        label, note, origin = texts.get(row.get("label")), texts.get(row.get("note")), None
        if "origin" in row:
            kind, source, *rest = row["origin"]
            origin = Origin(kind, label or Label("", ""), texts.get(source), note, *rest)
        return Step(
            row["operation"],
            row.get("value"),
            Key[row["key"]],
            parse_unit(row["unit"]),
            tuple(map(read, row.get("operands", ()))),
            label,
            tuple((axis, member_of(member, text)) for axis, member, text in row.get("place", ())),
            origin,
            note,
            row.get("scale", 1.0),
            row.get("reference", ""),
        )

    return lambda name: read(frozen["roots"][name])
