import stat

import pytest

from tests.support.campaigns import campaign, failures, summary
from tests.support.commands import run_command
from tests.support.databases import contents, new_database, query
from tests.support.service import Api, serving


@pytest.fixture(scope="module")
def backup(module_lab, tmp_path_factory):
    """The file, and what the database held."""
    lab = module_lab
    rows = failures([0.1 + 0.2, 1e-9, 7])
    rows[0]["note"] = "tab\there,\nnew line, \\N, \\. and ü"
    lab.post("/campaigns", campaign(observations=rows, tags=["{a,b}"], predicted_l10={"own": 0.2}))
    lab.call("PATCH", "/campaigns/lot-7", {"tested_on": "2026-02-03"})
    lab.post("/campaigns", summary("published", predicted_l10={"own": 90}))
    lab.run("/rankings")
    lab.run("/analyses/reliability", {"l10": 5})
    lab.settle()
    file = tmp_path_factory.mktemp("backups") / "lab.zip"
    ran = lab.command("backup", file)
    assert ran.returncode == 0, ran.stderr
    return file, contents(lab.database_url)


@pytest.fixture
def database(module_lab):
    with new_database(module_lab.database_url) as url:
        yield url


def test_every_row_comes_back(backup, database):
    file, before = backup
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert run_command("restore", file, database_url=database).returncode == 0
    assert query(database, "DELETE FROM audit WHERE action = 'backup.restore' RETURNING 1")
    assert contents(database) == before


def test_lab_moves_into_a_new_folder_and_goes_on(module_lab, backup, folder):
    [ranking] = module_lab.items("/rankings")
    path = f"/rankings/{ranking['id']}"
    assert run_command("restore", backup[0], data_dir=folder).returncode == 0
    with serving(folder, admin_token="the-token-of-the-new-place") as moved:
        assert Api(moved.url, module_lab.token).get(path) == module_lab.get(path)
        moved.post("/campaigns", summary("new"))
        assert moved.run(f"{path}/rerun")["reproduced"]
    # With the service stopped, the backup starts the database by itself.
    ran = run_command("backup", folder / "again.zip", data_dir=folder)
    assert "3 campaigns" in ran.stderr


def test_restore_refuses_a_database_with_data(module_lab, backup):
    ran = module_lab.command("restore", backup[0])
    assert (ran.returncode, "not empty" in ran.stderr) == (1, True)
    assert contents(module_lab.database_url) == backup[1]


def test_restore_refuses_a_database_with_a_strangers_table(backup, database):
    query(database, "CREATE TABLE payroll (name text)")
    assert "payroll" in run_command("restore", backup[0], database_url=database).stderr
    assert list(contents(database)) == ["payroll"]


@pytest.mark.parametrize("damage", ["cut", "flipped", "other"])
def test_damaged_backup_restores_nothing(backup, database, tmp_path, damage):
    whole = backup[0].read_bytes()
    damaged = {
        "cut": whole[: len(whole) // 2],
        "flipped": whole[:100] + bytes([whole[100] ^ 0x10]) + whole[101:],
        "other": b"life\n5\n",
    }
    (tmp_path / "bad.zip").write_bytes(damaged[damage])
    ran = run_command("restore", tmp_path / "bad.zip", database_url=database)
    assert (ran.returncode, "damaged" in ran.stderr) == (1, True)
    assert contents(database) == {}


def test_backup_replaces_no_file_unasked_and_needs_a_database(module_lab, backup, folder):
    assert "--force" in module_lab.command("backup", backup[0]).stderr
    assert "no database" in run_command("backup", folder / "b.zip", data_dir=folder).stderr
    assert list(folder.iterdir()) == []
