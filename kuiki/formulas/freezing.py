"""Steps as JSON and back, so that an adopted figure keeps its explanation whatever changes later.

The layout is a stored format: add to it, and keep reading what earlier releases wrote.
"""

from collections.abc import Mapping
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


def thaw(frozen: Mapping[str, Any]) -> dict[str, Step]:
    texts: dict[int | None, Label] = {position: Label(*pair) for position, pair in enumerate(frozen["texts"])}
    steps: list[Step] = []
    for row in frozen["steps"]:
        label, note, origin = texts.get(row.get("label")), texts.get(row.get("note")), None
        if "origin" in row:
            kind, source, *rest = row["origin"]
            origin = Origin(kind, label or Label("", ""), texts.get(source), note, *rest)
        place = tuple(
            (name, member if text is None else Member(member, texts[text].ja, texts[text].en))
            for name, member, text in row.get("place", ())
        )
        operands = tuple(steps[position] for position in row.get("operands", ()))
        steps.append(
            Step(
                row["operation"],
                row.get("value"),
                Key[row["key"]],
                parse_unit(row["unit"]),
                operands,
                label,
                place,
                origin,
                note,
                row.get("scale", 1.0),
                row.get("reference", ""),
            )
        )
    return {name: steps[position] for name, position in frozen["roots"].items()}
