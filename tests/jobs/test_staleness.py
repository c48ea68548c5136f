import psycopg
from sqlalchemy import func, select

from bearinglife.db.database import among, connect
from bearinglife.jobs.staleness import StalenessMemory
from bearinglife.models.tables import models
from tests.support.campaigns import summary

COPY_OF_A_PREDICTION = (
    "INSERT INTO predictions (campaign_id, model_id, l10, life_unit, author) "
    "SELECT campaign_id, model_id, l10, life_unit, author FROM predictions LIMIT 1"
)


def test_answer_is_found_out_again_after_each_write_even_one_that_commits_late(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
    memory, asked = StalenessMemory(), []
    engine = connect(lab.database_url).execution_options(isolation_level="REPEATABLE READ")

    def times_found_out():
        with engine.connect() as connection:
            memory.is_stale(connection, 1, lambda: asked.append(1))
        return len(asked)

    assert (times_found_out(), times_found_out()) == (1, 1)
    lab.call("PATCH", "/campaigns/a", {"archived": True})
    assert times_found_out() == 2
    with psycopg.connect(lab.database_url) as late:
        late.execute(COPY_OF_A_PREDICTION)
        lab.sql(COPY_OF_A_PREDICTION)
        assert (times_found_out(), times_found_out()) == (3, 3)
    assert times_found_out() == 4
    engine.dispose()


def test_list_of_ids_reaches_the_planner_as_a_constant(lab):
    [[first]] = lab.sql("SELECT min(id) FROM models")
    query = select(func.count()).where(among(models.c.id, iter([first, None, 2**40])))
    with connect(lab.database_url).connect() as connection:
        assert connection.scalar(query) == 1
        assert connection.scalar(select(func.count()).where(among(models.c.id, []))) == 0
        compiled = query.compile(connection)
        plan = connection.exec_driver_sql(f"EXPLAIN {compiled}", compiled.params).scalars().all()
    assert f"'{{{first},{2**40}}}'::bigint[]" in " ".join(plan)
