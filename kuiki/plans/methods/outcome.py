"""What a plan comes to: sections of explainable figures, the same for a draft and for an adopted plan."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from kuiki.formulas import Explainer, Key, Member, Origin, Quantity, Step, Unit, leaf
from kuiki.formulas.freezing import freeze, thaw
from kuiki.formulas.grid import Axes
from kuiki.labels import Label, UserError
from kuiki.plans.methods.choices import PlanChoices

FORMAT = 1
ADOPTED = Label("策定済みの計画", "The adopted plan")


@dataclass(frozen=True)
class Figure:
    """Numbers over some axes. `quantity` is for arithmetic; `step` explains one number, also after adoption."""

    quantity: Quantity
    label: Label
    frozen_step: Callable[[int], Step] | None = None

    @property
    def axes(self) -> Axes:
        return self.quantity.axes

    @property
    def unit(self) -> Unit:
        return self.quantity.unit

    def at(self, **place: Any) -> float | None:
        return self.quantity.at(**place)

    def cells(self) -> Iterator[tuple[dict[str, Any], float | None, Key]]:
        return self.quantity.cells()

    def has(self, **place: Any) -> bool:
        return all(place.get(name) in axis for name, axis in self.axes.items())

    def step(self, explainer: Explainer | None = None, /, **place: Any) -> Step:
        """Pass one explainer for many numbers, and they share the steps that they have in common."""
        if self.frozen_step is None:
            return (explainer or Explainer()).step(self.quantity, **place)
        position = self.quantity.grid.position(self.quantity.complete(place))
        if position is None:
            raise KeyError(place)
        return self.frozen_step(int(np.ravel_multi_index(position, self.quantity.grid.keys.shape)) if position else 0)


@dataclass(frozen=True)
class Notice:
    """`problem`: something could not be worked out. `warning`: it was, but look. `note`: how it was."""

    level: str
    text: Label
    about: str = ""  # a sector, a method or a measure


@dataclass
class Section:
    figures: dict[str, Figure] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)  # anything that JSON can hold

    def __getitem__(self, name: str) -> Figure:
        return self.figures[name]

    def __contains__(self, name: str) -> bool:
        return name in self.figures

    def add(self, name: str, quantity: Quantity, label: Label | None = None, reference: str = "") -> Quantity:
        """Publish a quantity under a name, and return it as a named step for further arithmetic."""
        named = quantity.named(label, reference) if label else quantity
        self.figures[name] = Figure(named, named.label or Label.plain(name))
        return named

    def tell(self, level: str, text: Label | UserError, about: str = "") -> None:
        message = text.message if isinstance(text, UserError) else text
        notice = Notice(level, message if isinstance(message, Label) else Label.plain(message), about)
        if notice not in self.notices:
            self.notices.append(notice)

    @property
    def problems(self) -> list[Notice]:
        return [notice for notice in self.notices if notice.level == "problem"]


class Outcome:
    """Sections by name, each worked out or read when it is first asked for."""

    def __init__(self, choices: PlanChoices, names: Iterable[str], make: Callable[[str], Section]) -> None:
        self.choices, self.names = choices, tuple(names)
        self._make = cache(make)

    def __getitem__(self, name: str) -> Section:
        if name not in self.names:
            raise KeyError(name)
        return self._make(name)

    def __contains__(self, name: str) -> bool:
        return name in self.names

    def figure(self, path: str) -> Figure | None:
        """A figure by `section.name`; None if it could not be worked out."""
        section, _, name = path.partition(".")
        return self[section].figures.get(name) if section in self else None

    def at(self, path: str, **place: Any) -> float | None:
        figure = self.figure(path)
        return figure.at(**place) if figure else None

    def figures(self) -> Iterator[tuple[str, Figure]]:
        for section in self.names:
            for name, figure in self[section].figures.items():
                yield f"{section}.{name}", figure


def freeze_outcome(outcome: Outcome) -> tuple[dict[str, Any], dict[str, Any]]:
    """The numbers, and apart from them the much larger explanations. Both are stored formats: only add to them."""
    explainer = Explainer()
    steps = {
        f"{path}#{number}": figure.step(explainer, **place)
        for path, figure in outcome.figures()
        for number, (place, _, _) in enumerate(figure.cells())
    }
    sections = [
        {
            "name": name,
            "figures": [_write_figure(*pair) for pair in outcome[name].figures.items()],
            "notices": [[each.level, each.text.ja, each.text.en, each.about] for each in outcome[name].notices],
            "facts": outcome[name].facts,
        }
        for name in outcome.names
    ]
    return {"format": FORMAT, "sections": sections}, freeze(steps)


def _write_figure(name: str, figure: Figure) -> dict[str, Any]:
    cells = list(figure.cells())
    return {
        "name": name,
        "label": [figure.label.ja, figure.label.en],
        "unit": str(figure.unit),
        "axes": [
            [axis, [[str(m), m.label.ja, m.label.en] if isinstance(m, Member) else m for m in members]]
            for axis, members in figure.axes.items()
        ],
        "values": [value for _, value, _ in cells],
        "keys": [key.name for _, _, key in cells],
    }


def thaw_outcome(
    choices: PlanChoices, numbers: Mapping[str, Any], explanations: Callable[[], Mapping[str, Any]]
) -> Outcome:
    """No method, factor or statistic is touched, and the explanations are read only if one is opened."""
    steps = cache(lambda: thaw(explanations()))
    stored = {section["name"]: section for section in numbers["sections"]}

    def read_figure(path: str, written: Mapping[str, Any]) -> Figure:
        axes = {axis: [Member(*m) if isinstance(m, list) else m for m in members] for axis, members in written["axes"]}
        shape, label = tuple(map(len, axes.values())), Label(*written["label"])
        values = np.array(written["values"], dtype=float).reshape(shape)
        keys = np.reshape([Key[name] for name in written["keys"]], shape)
        quantity = leaf(axes, values, written["unit"], Origin("assumption", label, ADOPTED), keys)
        return Figure(quantity, label, lambda number: steps()(f"{path}#{number}"))

    def read_section(name: str) -> Section:
        return Section(
            {each["name"]: read_figure(f"{name}.{each['name']}", each) for each in stored[name]["figures"]},
            [Notice(level, Label(ja, en), about) for level, ja, en, about in stored[name]["notices"]],
            stored[name]["facts"],
        )

    return Outcome(choices, stored, read_section)
