from typing import Any

from rest_framework import serializers

from kuiki.api import tokens
from kuiki.api.endpoints import Endpoint, area_at, operation
from kuiki.api.fields import AreaCode, Input, Json, count, flag, text
from kuiki.areas import access
from kuiki.areas.models import Area, Kind
from kuiki.areas.search import search_areas


class AreaSerializer(serializers.Serializer):
    code = text()
    name = text()
    name_en = text()
    name_kana = text()
    kind = text(", ".join(Kind.values))
    parent = text(source="parent_id", allow_null=True)
    area_class = text()
    peer_group = text("類似団体")
    is_sample = flag("Fictional.")
    has_statistics = flag("False for a village that has a code but no statistics, and so is in no roll-up.")
    municipality_count = count("A prefecture's official number.", allow_null=True)
    can_view = serializers.SerializerMethodField(help_text="Whether the user may read its data, results and plans.")
    can_edit = serializers.SerializerMethodField()

    def get_can_view(self, area: Area) -> bool:
        return access.can_view_private(self.context["request"].user, area)

    def get_can_edit(self, area: Area) -> bool:
        return access.can_edit(self.context["request"].user, area)


class AreaQuery(Input):
    kind = serializers.ChoiceField(Kind.values, required=False)
    parent: Any = AreaCode(required=False, help_text="Such as `01` for the municipalities of 北海道.")
    peer_group = text(required=False)
    is_sample = flag(required=False)
    has_statistics = flag(required=False)
    search = text("Words from the code, name or reading.", required=False, max_length=200)


class Areas(Endpoint):
    @operation("list_areas", AreaSerializer, query=AreaQuery, many=True)
    def get(self) -> Any:
        """The directory of areas."""
        words = self.query.pop("search", "")
        return search_areas(Area.objects.filter(**self.query), words).order_by("code")


class OneArea(Endpoint):
    @operation("get_area", AreaSerializer)
    def get(self) -> Area:
        """One area."""
        return area_at(self.kwargs["code"])


class Role(serializers.Serializer):
    role = text()
    area = text(allow_null=True)


class Token(serializers.Serializer):
    name = text()
    is_read_only = flag()
    expires_at = serializers.DateTimeField(allow_null=True)


class Caller(serializers.Serializer):
    username = text()
    roles = Role(many=True)
    token = Token()


class Me(Endpoint):
    @operation("get_me", Caller)
    def get(self) -> Json:
        """The token's user, with roles and expiry."""
        token: Any = self.request.auth
        details = tokens.details_of(token)
        return {
            "username": self.user.get_username(),
            "roles": [{"role": role, "area": code} for role, code in sorted(access.roles_of(self.user), key=str)],
            "token": {"name": details.name, "is_read_only": details.is_read_only, "expires_at": token.expiry},
        }
