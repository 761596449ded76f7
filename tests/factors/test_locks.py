"""A published edition cannot be changed or deleted by any route."""

import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction

from kuiki.factors import drafts, locks
from kuiki.factors.models import Edition, Factor
from kuiki.factors.setup import install
from kuiki.labels import UserError
from support.editions import publish, put


def everything():
    return list(Edition.objects.order_by("pk").values()), list(Factor.objects.order_by("pk").values())


def test_the_model_layer_refuses_every_write_with_a_sentence(edition, draft):
    before, factor, stray = everything(), edition.factors.first(), draft.factors.first()
    factor.value, stray.edition = 1.0, edition
    moved_out = edition.factors.last()
    moved_out.edition = draft
    unpublished = Edition.objects.get(pk=edition.pk)
    unpublished.published_at = None
    writes = [
        *(factor.save, factor.delete, stray.save, moved_out.save, edition.delete, unpublished.save),
        Factor.objects.all().delete,
        Edition.objects.all().delete,
        lambda: edition.factors.update(value=1),
        lambda: Edition.objects.update(published_at=None),
        lambda: Factor.objects.bulk_update([factor], ["value"]),
        lambda: Factor.objects.bulk_create([Factor.from_row(factor.to_row(""), edition)]),
        lambda: edition.factors.create(key="new"),
        lambda: put(edition, "gwp/AR5/CH4", value=30),
        lambda: drafts.describe(edition, "other", ""),
        lambda: drafts.discard(edition),
        lambda: publish(edition),
    ]
    for write in writes:
        with pytest.raises(UserError, match="published edition cannot be changed"), transaction.atomic():
            write()
    assert everything() == before


def test_the_database_refuses_what_goes_round_the_models(edition, draft):
    before = everything()
    columns = 'label_ja, label_en, unit, notation, hold, publication, "table", note_ja, note_en, "key"'
    statements = [
        "UPDATE factors_factor SET value = 1",
        "DELETE FROM factors_factor",
        f"UPDATE factors_factor SET edition_id = {edition.pk} WHERE edition_id = {draft.pk}",
        f"UPDATE factors_factor SET edition_id = {draft.pk}",
        f"INSERT INTO factors_factor (edition_id, {columns}) SELECT {edition.pk}, {columns} FROM factors_factor",
        "UPDATE factors_edition SET published_at = NULL",
        f"DELETE FROM factors_edition WHERE id = {edition.pk}",
        f"REPLACE INTO factors_factor (id, edition_id, {columns}) SELECT id, {draft.pk}, {columns} FROM factors_factor"
        if connection.vendor == "sqlite"
        else "SET CONSTRAINTS ALL IMMEDIATE; TRUNCATE factors_factor",
    ]
    for statement in statements:
        with pytest.raises(DatabaseError, match="published factor edition"), transaction.atomic():
            connection.cursor().execute(statement)
    assert everything() == before


def test_an_object_read_before_publication_is_locked_too(draft):
    put(draft, "gwp/AR5/CH4", value=30)
    publish(draft)
    assert not draft.is_published
    with pytest.raises(UserError, match="published edition"):
        draft.save()


def test_the_admin_site_offers_no_way_to_change_or_delete(client, administrator, edition):
    client.force_login(administrator)
    before, base = everything(), "/admin/factors/edition/"
    assert client.post(f"{base}{edition.pk}/delete/", {"post": "yes"}).status_code == 403
    client.post(f"{base}{edition.pk}/change/", {"name": "other"})
    client.post(base, {"action": "delete_selected", "_selected_action": edition.pk, "post": "yes"})
    assert everything() == before
    assert client.get(base).url == "/factors/editions/"


def test_replacing_the_whole_database_lifts_the_locks_and_puts_them_back(transactional_db, library):
    install()
    editions, factors = list(Edition.objects.all()), list(Factor.objects.all())
    with locks.lifted():
        call_command("flush", interactive=False, inhibit_post_migrate=True)
        assert not Edition.objects.exists()
        Edition.objects.bulk_create(editions)
        Factor.objects.bulk_create(factors)
    with pytest.raises(ZeroDivisionError), locks.lifted():
        Factor.objects.all().delete()
        raise ZeroDivisionError
    assert Factor.objects.count() == len(factors)
    with pytest.raises(DatabaseError, match="published factor edition"):
        connection.cursor().execute("DELETE FROM factors_factor")
