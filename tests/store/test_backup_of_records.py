from bearinglife.attachments.actions import pictures_of, read_attachment
from bearinglife.bearings.queries import find_bearing
from bearinglife.campaigns.actions import list_campaigns
from bearinglife.campaigns.schemas.revision import CampaignQuery
from bearinglife.db.database import connect
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.campaigns import load_campaign
from bearinglife.runtime.settings import Settings
from bearinglife.store.backup import open_backup, restore_backup, write_backup
from tests.support.campaigns import summary
from tests.support.databases import new_database
from tests.support.pictures import picture


def test_backup_restores_bearings_and_attachments(lab, tmp_path):
    bearing = {"key": "6206", "bearing_type": "deep_groove_ball", "manufacturer": "Acme"}
    lab.post("/bearings", bearing | {"conditions": {"f0": 14}})
    lab.post("/campaigns", summary("a", bearing="6206"))
    lab.call("PATCH", "/bearings/6206", {"conditions": {"f0": 13}})
    files = {"log.bin": bytes(range(256)) + b"\n\\.\n", "spall.png": picture()}
    ids = {
        name: lab.post("/campaigns/a/attachments", content=content, params={"filename": name})["id"]
        for name, content in files.items()
    }
    source, file = connect(lab.database_url), tmp_path / "lab.zip"
    with source.connect() as connection, file.open("wb") as written:
        write_backup(connection, written)
    source.dispose()

    with new_database(lab.database_url) as url, open_backup(file) as backup:
        target = connect(url)
        with target.begin() as connection:
            restore_backup(connection, backup, "nobody")
            work = UnitOfWork(connection, Settings(), "test")
            assert [find_bearing(connection, "6206", n).conditions["f0"] for n in (1, 2)] == [
                14,
                13,
            ]
            assert [load_campaign(work, "a", n).conditions.f0 for n in (1, 2)] == [14, 13]
            assert list_campaigns(work, CampaignQuery(search="acme")).items[0].key == "a"
            assert {name: read_attachment(work, "a", ids[name]).content for name in ids} == files
            assert [found.width for found in pictures_of(work, "a")] == [60]
        target.dispose()
