import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support")

from tests.support.service import open_folder, serving  # noqa: E402

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=50,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_service():
    with open_folder() as folder, serving(folder / "data", workers=2) as service:
        yield service


@pytest.fixture
def lab(shared_service):
    """A running service with nothing stored."""
    return shared_service.empty()


@pytest.fixture(scope="module")
def module_lab(shared_service):
    """The same service, emptied once for a whole file. Such a file cannot also use `lab`."""
    return shared_service.empty()


@pytest.fixture
def folder():
    with open_folder() as path:
        yield path
