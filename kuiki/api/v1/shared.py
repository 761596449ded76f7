"""Parts of answers that several routes have."""

from collections.abc import Iterator, Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from kuiki.api.fields import Json, Number, flag, list_of, text
from kuiki.formulas import Step
from kuiki.formulas.explanation import describe

STATUS = "`ok`, or a notation key: `NO` not occurring, `IE` included elsewhere, `NE` not estimated, `C` confidential."


def address(route: str) -> Any:
    return serializers.HyperlinkedIdentityField(f"api:v1:{route}", lookup_url_kwarg="id")


class Notice(serializers.Serializer):
    level = text("`problem`: it could not be worked out. `warning`: it was, but look. `note`: how it was.")
    about = text("A sector, a method or a measure; or empty.")
    message = text(source="text")


@extend_schema_field({"type": "array", "items": {"$ref": "#/components/schemas/ExplanationStep"}})
class _Parts(serializers.Field):
    def to_representation(self, value: Any) -> Any:
        return [self.parent.to_representation(part) for part in value]


class ExplanationStep(serializers.Serializer):
    """One number: an input with its `kind` and `source`, or a `formula` over its `parts`."""

    title = text()
    where = text("Its area and year.")
    value = Number(allow_null=True)
    unit = text(source="unit_id")
    status = text(STATUS)
    shown = text("The number and unit as the pages show them.")
    formula = text()
    numbers = text("The formula with its numbers put in.")
    reference = text("The manual's equation or table.")
    kind = text("Of an input: `statistic`, `own`, `factor`, `own_factor` or `assumption`.")
    source = text()
    notes = list_of(text())
    repeated = flag("Its parts are given where it first appears.")
    parts = _Parts()


class Explanation(serializers.Serializer):
    explanation = ExplanationStep()
    missing = list_of(text(), "What is lacking, where there is no number.")
    warnings = list_of(text())


def explained(step: Step, missing: list[str], warnings: list[Any]) -> Json:
    return {"explanation": describe(step), "missing": missing, "warnings": warnings}


def steps_as_rows(step: Mapping[str, Any], depth: int = 0) -> Iterator[Json]:
    yield {"depth": depth} | {name: value for name, value in step.items() if name != "parts"}
    for part in step["parts"]:
        yield from steps_as_rows(part, depth + 1)
