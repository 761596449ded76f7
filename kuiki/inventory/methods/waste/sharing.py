"""An area's part of the plants that it uses: its own, and those of joint associations or other towns."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from kuiki.formulas import Member, Quantity, missing, refuse_where_positive, stack, total
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.dataset import Region
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.waste.common import WASTE_SURVEY, whole
from kuiki.labels import Label

PLANT = Breakdown("plant", Label("施設名", "Plant"))
PARTNER = Breakdown("partner", Label("組合名（団体コードも可）又は施設名", "Association (name or code) or plant"))
BASIS = Breakdown(
    "basis",
    Label("按分の根拠", "Basis of the share"),
    (
        Item("contribution", "当団体の分担金（ごみ）", "Our contribution (refuse)", "1000yen"),
        Item("all_contributions", "構成団体の分担金の合計（ごみ）", "All members' contributions (refuse)", "1000yen"),
        Item("tonnage", "当団体の搬入量", "Our deliveries", "t"),
        Item("all_tonnage", "全団体の搬入量の合計", "Everyone's deliveries", "t"),
    ),
)
SHARING_HELP = Label(
    "共同で処理している場合に、組合名と、分担金または搬入量を入力します。組合の施設は取り込み済みのデータを使います。"
    "自分で入力した施設を按分するときは、その施設名を入力します。搬入量があれば分担金より優先し、"
    "搬入量の合計を省くと施設の処理量で割ります。構成団体どうしで同じ根拠を使うと、合計が施設全体に一致します。",
    "If you share plants, name the association and give contributions or deliveries; its loaded plants are used. "
    "To share a plant that you entered yourself, give the plant's name. Deliveries take precedence, and without "
    "their total the plants' throughput is used. Members' parts add up to the whole if all use the same basis.",
)
SHARE = Label("{name}の按分比率", "Share of {name}")
PART = Label("{name}のうち当団体分", "Our part of {name}")
OF_PARTNER = Label("{what}（{name}の全体）", "{what} (the whole of {name})")
OF_OWN = Label("{what}（区域の施設）", "{what} (the area's plants)")
OVER_ONE = Label("{name}の按分比率（当団体分が全体を超えています）", "Share of {name} (our part exceeds the whole)")
UNKNOWN = Label("「{name}」の施設", "The plants of “{name}”")
UNKNOWN_NOTE = Label(
    "この名前の組合・市町村・施設が見つからないか、一つに決まりません。5桁の団体コードか、施設の一覧と同じ名前を入力してください。",
    "No one association, municipality or plant has this name. Enter the five-digit code, or the name as listed.",
)
TWICE = Label(
    "{name}の按分比率（同じ施設が2回入力されています）", "Share of {name} (the same plants are entered twice)"
)

Read = Callable[..., Quantity]  # `Inputs.local`, or the same for another area
PerPlant = Callable[[Read], Quantity]


def sharing_indicator(indicator_id: str, label: Label) -> Indicator:
    return Indicator(
        indicator_id,
        label,
        "t",
        (PARTNER, BASIS),
        WASTE_SURVEY,
        presence=Presence.OPTIONAL,
        help=SHARING_HELP,
        dates_inventory=False,
    )


@dataclass(frozen=True)
class Plants:
    """The plants of one kind that one area uses."""

    data: Inputs
    sharing: Indicator
    tonnage: PerPlant  # what each plant takes in

    def our_part(self, per_plant: PerPlant, label: Label) -> Quantity:
        """Add a figure up over the plants, each at the area's share of it."""
        data = self.data
        own = per_plant(data.local).sum_except("area", "year", PLANT.name)
        own_shares: dict[str, Quantity] = {}
        others: dict[str, Quantity] = {}
        for partner in data.listed(self.sharing, PARTNER.name):
            region = _region_named(data, partner)
            name = region.label if region else partner.label
            if plants := self._own_plants(partner, region, own.axes[PLANT.name]):
                share = self._share(partner, name, self.tonnage(data.local).pick(plant=plants))
                for plant in plants:
                    own_shares[plant] = missing("1", TWICE.format(name=name)) if plant in own_shares else share
            elif region is None:
                others[partner] = missing(own.unit, UNKNOWN.format(name=name), UNKNOWN_NOTE)
            elif region.code in others:
                others[region.code] = missing(own.unit, TWICE.format(name=name))
            else:
                read = partial(data.elsewhere, region.code)
                theirs = per_plant(read).sum_except("year").named(OF_PARTNER.format(what=label, name=name))
                share = self._share(partner, name, self.tonnage(read))
                others[region.code] = (theirs.required() * share).named(PART.format(name=name))
        if own_shares:
            unshared = whole(Label("按分比率", "Share"))
            own = own * stack(PLANT.name, {p: own_shares.get(p, unshared) for p in own.axes[PLANT.name]}, "1")
        if not others:
            return own.sum(PLANT.name).named(label)
        return total([own.sum(PLANT.name).named(OF_OWN.format(what=label)), *others.values()]).named(label)

    def _own_plants(self, partner: Member, region: Region | None, plants: tuple[Member, ...]) -> list[Member]:
        if region is None:
            return [plant for plant in plants if _plain(plant) == _plain(partner)]
        # A prefecture's list marks each gathered plant with its operator's code.
        return [plant for plant in plants if region.code == self.data.area.code or f"［{region.code}］" in plant]

    def _share(self, partner: Member, name: Label, tonnage: Quantity) -> Quantity:
        entered = {str(basis): self.data.local(self.sharing, partner, basis) for basis in BASIS.items}
        throughput = tonnage.sum_except("area", "year").named(Label("施設の処理量", "The plants' throughput"))
        by_tonnage = entered["tonnage"] / entered["all_tonnage"].otherwise(throughput)
        by_contribution = entered["contribution"] / entered["all_contributions"]
        share = by_tonnage.otherwise(by_contribution).required().named(SHARE.format(name=name))
        return refuse_where_positive(share, share - 1, OVER_ONE.format(name=name))


def _plain(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).split())


def _region_named(data: Inputs, partner: str) -> Region | None:
    """The association or municipality with this code or name, looking first in the area's own prefecture."""
    text = _plain(partner)
    nation = data.geography.above(data.area.code, "nation")
    found = [
        region
        for region in data.geography.regions.values()
        if (region.code == text[:5] and len(text) <= 6) or text in (_plain(region.label.ja), _plain(region.label.en))
        if region.kind in ("association", "municipality") and data.geography.above(region.code, "nation") is nation
    ]
    found = [region for region in found if region.parent == data.prefecture_code] or found
    return found[0] if len(found) == 1 else None
