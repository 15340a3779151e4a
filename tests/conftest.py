import pytest
from django.core.cache import cache
from django.test import Client
from hypothesis import HealthCheck, settings

from calculations.history.saving import save_product
from calculations.models import Role, User
from tests.cases import example
from tests.files import need_pdf
from tests.processes import installation

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "pdf: renders a PDF, so it needs Pango and fonts")


def pytest_runtest_setup(item):
    if item.get_closest_marker("pdf"):
        need_pdf()


@pytest.fixture
def people(db):
    """One user for each role, named after it."""
    cache.clear()
    return {
        role: User.objects.create_user(role, password="a long secret", role=role)
        for role in Role.values
    }


@pytest.fixture
def as_role(people):
    def signed_in(role):
        client = Client()
        client.force_login(people[role])
        return client

    return signed_in


@pytest.fixture
def engineer(as_role):
    return as_role("engineer")


@pytest.fixture
def product(people):
    return save_product(example(), people["engineer"], "First entry").revision.product


@pytest.fixture
def lab(tmp_path):
    """A whole installation, run by its command."""
    with installation(tmp_path / "data") as found:
        yield found
