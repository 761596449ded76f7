"""An area's settings one by one, and in words."""

from typing import Any

from kuiki.inventory.methods.catalogue import OPTIONS
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

# One setting: a field of the settings, and for those kept by sector or option, which one.
Setting = tuple[str, str]
_NAMES = {
    "methods": Label("{of}の手法", "Method for {of}"),
    "excluded": Label("{of}を対象外とする理由", "Reason for leaving out {of}"),
    "no_fallback": Label("{of}を他の手法で補わない", "No fallback for {of}"),
    "options": Label("{of}", "{of}"),
    "gwp_set": Label("地球温暖化係数", "GWP set"),
    "base_year": Label("基準年度", "Base year"),
}
_UNSET, _ON = Label("指定なし", "not set"), Label("はい", "yes")


def flattened(settings: Any) -> dict[Setting, Any]:
    choices = Choices.from_json(settings.choices)
    flat: dict[Setting, Any] = {("base_year", ""): settings.base_year, ("gwp_set", ""): choices.gwp_set}
    for name in ("methods", "excluded", "options"):
        flat |= {(name, key): value for key, value in getattr(choices, name).items()}
    return flat | {("no_fallback", sector): True for sector in choices.no_fallback}


def option_text(option_id: str, chosen: str | list[str]) -> Label:
    labels = {str(choice): choice.label for choice in OPTIONS[option_id].choices} if option_id in OPTIONS else {}
    return Label.join(
        [labels.get(each) or Label.plain(each) for each in ([chosen] if isinstance(chosen, str) else chosen)]
    )


def describe(setting: Setting, value: Any) -> Label:
    name, key = setting
    subject = OPTIONS.get(key) if name == "options" else SECTORS.get(key)
    if value is None or value is True:
        text = _ON if value else _UNSET
    elif name == "options":
        text = option_text(key, value)
    else:
        text = METHODS[key][value].label if name == "methods" and value in METHODS[key] else Label.plain(str(value))
    title = _NAMES[name].format(of=subject.label if subject else key)
    return Label("{title}：{text}", "{title}: {text}").format(title=title, text=text)


def changes_between(old: dict[Setting, Any], new: dict[Setting, Any]) -> dict[Setting, tuple[Any, Any]]:
    return {key: (old.get(key), new.get(key)) for key in old | new if old.get(key) != new.get(key)}
