import os
import shutil
import uuid

import pytest
from hypothesis import HealthCheck, settings

from tests.support import SHARED, need, real_broker

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and published data, which is not part of the project."""
    need((SHARED / "data").is_dir(), "the reference data in a folder `shared` beside the checkout")
    return SHARED


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    need(path, "Chromium on PATH, or named in CHROMIUM")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def broker(tmp_path_factory):
    """A real Apache Kafka. Tests share it, each under a market name of its own."""
    with real_broker(tmp_path_factory.mktemp("kafka")) as running:
        yield running


@pytest.fixture
def market_name():
    return f"test-{uuid.uuid4().hex[:10]}"
