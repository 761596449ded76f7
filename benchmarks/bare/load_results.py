"""Read the Ministry's result workbooks and write a row for each area, year and sector to SQLite. No checks."""

import re
import sqlite3
import sys
from pathlib import Path

import pandas as pd

SECTORS = [
    "製造業",
    "建設業・鉱業",
    "農林水産業",
    "業務",
    "家庭",
    "旅客自動車",
    "貨物自動車",
    "鉄道",
    "船舶",
    "一般廃棄物",
]

database = sqlite3.connect(sys.argv[2])
for path in sorted(Path(sys.argv[1]).glob("*.xlsx")):
    with pd.ExcelFile(path, engine="calamine") as book:
        name = next(str(name) for name in book.sheet_names if re.search(r"\d{4}", str(name)))
        table = pd.read_excel(book, name, header=None)
    header = table.index[table.isin([SECTORS[0]]).any(axis=1)][0]
    table = table.iloc[header + 1 :].set_axis(table.iloc[header].astype(str).str.replace(r"\s", "", regex=True), axis=1)
    rows = table.melt(id_vars="市区町村コード", value_vars=SECTORS, var_name="sector").dropna()
    rows.assign(year=int(re.findall(r"\d{4}", name)[0])).to_sql(
        "observation", database, if_exists="append", index=False
    )
database.commit()
assert database.execute("SELECT count(*) FROM observation").fetchone()[0] == 14 * 1741 * 10
