"""What staff chose for an inventory. Runs store this as JSON, so fields are only ever added."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from kuiki.factors.gases import DEFAULT_GWP_SET
from kuiki.inventory.methods.registry import METHODS, PUBLISHED, Method, standard_method
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS


@dataclass(frozen=True)
class Choices:
    methods: Mapping[str, str] = field(default_factory=dict)  # by sector
    options: Mapping[str, str | list[str]] = field(default_factory=dict)  # by option id
    gwp_set: str = DEFAULT_GWP_SET
    excluded: Mapping[str, str] = field(default_factory=dict)  # sectors left out, each with its reason
    # Sectors whose chosen method stands alone: a year it cannot estimate stays not estimated.
    no_fallback: tuple[str, ...] = ()

    @property
    def sectors(self) -> list[str]:
        covered = {*STANDARD_SECTORS, *self.methods} - set(self.excluded)
        return [sector for sector in SECTORS if sector in covered]

    def candidates(self, sector: str) -> list[Method]:
        """The chosen method, then the Ministry's figure, then the standard method."""
        chosen = METHODS[sector].get(self.methods.get(sector, ""))
        if chosen and sector in self.no_fallback:
            return [chosen]
        published = METHODS[sector][PUBLISHED] if sector in STANDARD_SECTORS else None
        return list({entry.id: entry for entry in (chosen, published, standard_method(sector)) if entry}.values())

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"no_fallback": list(self.no_fallback)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Choices":
        return cls(**{**stored, "no_fallback": tuple(stored.get("no_fallback", ()))})
