"""An explanation as nested lists. A template takes ten times as long over a prefecture's thousands of parts."""

from html import escape

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from kuiki.formulas.explanation import Explanation

OPEN_LEVELS, MOST_PARTS_SHOWN = 4, 29


def tree(explanation: Explanation) -> SafeString:
    source, repeated = _("Source:"), _("explained above")

    def item(part: Explanation, depth: int, in_long_list: bool) -> str:
        heading = _joined(
            _element("span", "name", part.title),
            _element("span", "muted small", part.where),
            _element("strong", "amount bad" if part.value is None else "amount", part.shown),
            _element("span", "badge warning" if part.kind in ("own", "own_factor") else "badge", part.kind_label),
            _element("span", "badge info", part.reference),
            _element("span", "muted small", repeated if part.repeated else ""),
        )
        details = _joined(
            _formula(part),
            _element("p", "note", part.source and f"{source} {part.source}"),
            *(_element("p", "note remark", f"※ {note}") for note in part.notes),
        )
        if not part.parts:
            return f'<li><p class="leaf">{heading}</p>\n{details}</li>\n'
        is_open = depth == 0 or (depth < OPEN_LEVELS and len(part.parts) <= MOST_PARTS_SHOWN and not in_long_list)
        inner = "".join(item(each, depth + 1, part.is_long) for each in part.parts)
        opening = "<details open>" if is_open else "<details>"
        return f"<li>{opening}<summary>{heading}</summary>\n{details}<ul>{inner}</ul></details></li>\n"

    return SafeString(item(explanation, 0, False))


def _element(tag: str, classes: str, text: str) -> str:
    return text and f'<{tag} class="{classes}">{escape(text)}</{tag}>'


def _formula(part: Explanation) -> str:
    lines = [f"＝ {escape(line)}" for line in dict.fromkeys([part.formula, part.numbers]) if line]
    return f'<p class="formula">{"<br>".join(lines)}</p>' if part.formula else ""


def _joined(*elements: str) -> str:
    return "\n".join(filter(None, elements))
