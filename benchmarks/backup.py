"""Backing up and restoring the whole country, loaded and computed, on SQLite and on a throwaway PostgreSQL."""

import os
from pathlib import Path

import country
from measure import Cost, Table, kuiki, scratch
from services import postgresql


def restore_and_save(archive: Path, folder: Path) -> tuple[Cost, Cost]:
    return kuiki(folder, "restore", archive), kuiki(folder, "backup", folder / "again.zip")


def main() -> None:
    with country.computed() as installed, scratch() as folder:
        archive = folder / "country.zip"
        kuiki(installed, "backup", archive)
        table = Table("backup", f"A backup of {archive.stat().st_size / 2**20:.0f} MB", "`restore`", "`backup`")
        table.add("SQLite", *restore_and_save(archive, folder / "sqlite"))
        with postgresql(folder / "postgresql") as database:
            os.environ["DATABASE_URL"] = database
            table.add("PostgreSQL, without the server's share", *restore_and_save(archive, folder / "data"))


if __name__ == "__main__":
    main()
