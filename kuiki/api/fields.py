"""Fields and base classes that the serializers share."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from kuiki.areas.codes import parse_area_code
from kuiki.inventory.values import FIRST_YEAR, LAST_YEAR
from kuiki.labels import Label, UserError

Json = dict[str, Any]
UNKNOWN_FIELD = Label("この名前の項目はありません。使える名前：{names}", "There is no such field. These exist: {names}")
TONNES, FRACTION = "t-CO2e", "fraction"


class Input(serializers.Serializer):
    """Refuses a name that it does not know: a mistyped filter must not pass for an answer."""

    def to_internal_value(self, data: Any) -> Any:
        known = [name for name, field in self.fields.items() if not field.read_only]
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in known]):
            message = str(UNKNOWN_FIELD.format(names=", ".join(known) or "—"))
            raise serializers.ValidationError({name: [message] for name in unknown})
        return super().to_internal_value(data)


class Year(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        usual: Json = {"min_value": FIRST_YEAR, "max_value": LAST_YEAR, "help_text": "A fiscal year."}
        super().__init__(**usual | options)


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=2**31 - 1, **options)


@extend_schema_field({"type": "string", "pattern": "^([0-9]{2}|[0-9]{5,6}|ZZ)$"})
class AreaCode(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        # A number has lost its leading zero: 011002, 札幌市, would be read as 11002.
        if not isinstance(data, str):
            self.fail("invalid")
        try:
            return parse_area_code(data)
        except UserError as error:
            raise serializers.ValidationError(str(error)) from None


class Number(serializers.FloatField):
    """A JSON number: `true` and `"NaN"` are not. Its unit is in a `unit` beside it."""

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool | str):
            self.fail("invalid")
        return super().to_internal_value(data)


class Amount(Number):
    """A figure that is always in one unit. Null is a figure that is missing, never zero."""

    def __init__(self, unit: str = TONNES, about: str = "", **options: Any) -> None:
        self.unit = unit
        super().__init__(allow_null=True, help_text=f"{about} Unit: {unit}.".strip(), **options)


def text(about: str | None = None, **options: Any) -> Any:
    return serializers.CharField(help_text=about, **options)


def count(about: str | None = None, **options: Any) -> Any:
    return serializers.IntegerField(help_text=about, **options)


def flag(about: str | None = None, **options: Any) -> Any:
    return serializers.BooleanField(help_text=about, **options)


def list_of(child: Any, about: str | None = None, **options: Any) -> Any:
    return serializers.ListField(child=child, help_text=about, **options)


def map_of(child: Any, about: str | None = None, **options: Any) -> Any:
    return serializers.DictField(child=child, help_text=about, **options)


@cache
def units_in(serializer: type[serializers.Serializer]) -> dict[str, str]:
    """The unit of each figure in an answer, by the name of its field at whatever depth."""
    units: dict[str, str] = {}
    for name, field in serializer().fields.items():
        inner: Any = getattr(field, "child", field)
        if isinstance(inner, Amount):
            units[name] = inner.unit
        elif isinstance(inner, serializers.Serializer):
            units |= units_in(type(inner))
    return units
