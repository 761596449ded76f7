import unicodedata

from django.db.models import Q, QuerySet

from kuiki.areas.models import Area

HIRAGANA_TO_KATAKANA = {letter: letter + 0x60 for letter in range(ord("ぁ"), ord("ゖ") + 1)}


def search_areas(areas: QuerySet[Area], text: str) -> QuerySet[Area]:
    """Areas that match every word by code, name, reading, district or prefecture; the sample first."""
    for word in unicodedata.normalize("NFKC", text.replace("\0", "")).split()[:10]:
        areas = areas.filter(
            Q(code__startswith=word[:5])
            | Q(name__contains=word)
            | Q(name_en__icontains=word)
            | Q(name_kana__contains=word.translate(HIRAGANA_TO_KATAKANA))
            | Q(district__contains=word)
            | Q(parent__name__startswith=word)
            | Q(parent__name_en__iexact=word)
        )
    return areas.select_related("parent").order_by("-is_sample", "code")
