import gettext
import os

from kuiki.ui.catalogs import COMPILED, compile_if_stale
from kuiki.ui.translations import broken_placeholders, disagreements, untranslated


def test_every_message_has_its_japanese():
    missing = [f"{message.locations[0][0]}: {message.id}" for message in untranslated()]
    assert not missing, "`python manage.py untranslated` prints these as .po entries"


def test_no_translation_names_a_field_that_does_not_exist():
    assert [message.id for message in broken_placeholders()] == []


def test_messages_are_found_in_code_and_templates(tmp_path):
    (tmp_path / "view.py").write_text('gettext("Known"); _("New"); pgettext_lazy("menu", "Known")')
    (tmp_path / "page.html").write_text(
        "<p>\n    {% translate 'Up 5%' %}\n  {% blocktranslate trimmed %}\n For {{ name }}\n{% endblocktranslate %}\n"
        " {% blocktranslate count n=n %}One{% plural %}Many{% endblocktranslate %}{% chart f label=_('札幌') %}"
    )
    (tmp_path / "a.po").write_text('msgid "Known"\nmsgstr "既知"\n\nmsgid "New"\nmsgstr ""\n', encoding="utf-8")
    assert {(message.context, message.id) for message in untranslated([tmp_path], tmp_path)} == {
        (None, "Up 5%%"),
        (None, "For %(name)s"),
        (None, ("One", "Many")),
        (None, "札幌"),
        (None, "New"),
        ("menu", "Known"),
    }


def test_topics_are_merged_and_compiled_again_after_a_change(tmp_path):
    def compiled(text):
        compile_if_stale(tmp_path)
        with (tmp_path / COMPILED).open("rb") as file:
            return gettext.GNUTranslations(file).gettext(text)

    (tmp_path / "a.po").write_text('msgid "One"\nmsgstr "一"\n', encoding="utf-8")
    assert compiled("One") == "一"
    os.utime(tmp_path / COMPILED, (0, 0))
    (tmp_path / "b.po").write_text('msgid "One"\nmsgstr "壱"\n\nmsgid "Two"\nmsgstr "%(n)s二"\n', encoding="utf-8")
    assert (compiled("One"), compiled("Two")) == ("一", "%(n)s二")
    assert disagreements(tmp_path) == {"One": {"a.po": "一", "b.po": "壱"}}
    assert [message.id for message in broken_placeholders(tmp_path)] == ["Two"]
