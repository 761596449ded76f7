"""Keys and labels of suppliers' factors: `SUPPLY/KIND/SUPPLIER/MENU`. No Django here."""

import re
import unicodedata
from dataclasses import replace
from string import ascii_lowercase

from kuiki.factors.table import FactorRow, FactorTable
from kuiki.labels import Label

SUPPLIES = {
    "electricity": Label("電気", "electricity"),
    "city_gas": Label("都市ガス", "city gas"),
    "heat": Label("熱", "heat"),
}
KINDS = {"basic": Label("基礎", "Basic"), "adjusted": Label("調整後", "Adjusted")}
MENUS = {
    "all": Label("メニュー指定なし", "no particular menu"),
    "residual": Label("残差", "residual"),
    "reference": Label("参考値（事業者全体）", "whole supplier, for reference"),
    **{letter: Label(f"メニュー{letter.upper()}", f"menu {letter.upper()}") for letter in ascii_lowercase},
}
REGISTRATION_NUMBER = re.compile(r"[a-z][0-9]{3,5}")
_SEPARATORS = "[：／:;]"
_NAME = Label("{supply}の{kind}排出係数：{supplier}", "{kind} {supply} factor: {supplier}")


def folded_name(name: str) -> str:
    folded = re.sub(r"\s|株式会社|\(株\)|[:;]", "", unicodedata.normalize("NFKC", name))
    return folded.casefold().replace("/", "")


def is_supplier_key(key: str) -> bool:
    return key.split("/")[0] in SUPPLIES


def supplier_ids(edition: FactorTable) -> dict[str, str]:
    """Suppliers' ids by the folded names in the edition's labels, which read `factor：supplier／menu`."""
    return {
        folded_name(part): row.key.split("/")[2]
        for supply in SUPPLIES
        for key in edition.keys_under(supply)
        if key.count("/") == 3
        for row in edition.rows[key]
        for text in (row.label.ja, row.label.en)
        for part in re.split(_SEPARATORS, text)[1:2]
    }


class SupplierRows:
    """Makes rows under the keys and labels by which the methods find a supplier."""

    def __init__(self, edition: FactorTable) -> None:
        self._edition, self._ids = edition, supplier_ids(edition)

    def supplier_id(self, name: str, number: str = "") -> str:
        """A supplier first entered by name alone keeps that id, so that its years stay together."""
        known = self._ids.get(folded_name(name), "")
        if REGISTRATION_NUMBER.fullmatch(folded_name(number)) and (not known or REGISTRATION_NUMBER.fullmatch(known)):
            return folded_name(number)
        return known or folded_name(name)

    def row(
        self, values: FactorRow, supply: str, kind: str, name: str, number: str = "", menu: str = "all"
    ) -> FactorRow:
        """`values` under the supplier's key. A supplier's factor is never held for another year."""
        supplier = self.supplier_id(name, number)
        key = f"{supply}/{kind}/{supplier}/{menu}"
        label = _NAME.format(supply=SUPPLIES[supply], kind=KINDS[kind], supplier=re.sub(_SEPARATORS, " ", name))
        if menu != "all":
            label = Label.join([label, MENUS[menu]], "／", "; ")
        if key in self._edition.rows and folded_name(name) in {supplier, *self._names_of(supplier)}:
            label = self._edition.rows[key][-1].label
        return replace(values, key=key, label=label, hold=False)

    def _names_of(self, supplier: str) -> list[str]:
        return [name for name, each in self._ids.items() if each == supplier]
