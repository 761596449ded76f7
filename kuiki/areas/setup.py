from django.db import transaction

from kuiki.areas.builtin import CODE_CHANGES, PREFECTURES
from kuiki.areas.models import NATION, Area, AreaClass, CodeChange, Kind


@transaction.atomic
def install_areas() -> None:
    """Add Japan, its prefectures and the recent code changes. What exists already is left as it is."""
    nation = Area(code=NATION, name="全国", name_kana="ゼンコク", name_en="Japan", kind=Kind.NATION)
    prefectures = [
        Area(
            code=code,
            name=name,
            name_kana=kana,
            name_en=english,
            kind=Kind.PREFECTURE,
            area_class=AreaClass.PREFECTURE,
            parent_id=NATION,
            municipality_count=count,
        )
        for code, (name, kana, english, count) in PREFECTURES.items()
    ]
    Area.objects.bulk_create([nation, *prefectures], ignore_conflicts=True)
    changes = [
        CodeChange(old_code=old, new_code=new, old_name=name, effective=date) for old, new, name, date in CODE_CHANGES
    ]
    CodeChange.objects.bulk_create(changes, ignore_conflicts=True)


def install(sample: bool) -> None:
    install_areas()
