"""What can be told of the deployment files without running them."""

import os
import re
import shutil
import subprocess
from importlib.metadata import version

import kubernetes_validate
import pytest
import yaml

from gridtally.cli.commands.serve import PORTS
from gridtally.runtime.worker import STOP_SECONDS
from tests.deploy.containers import (
    DEPLOY,
    PLATFORMS,
    compose,
    compose_containers,
    instructions,
    kubernetes_containers,
    kustomize,
    manifests,
    of_kind,
    read_yaml,
)
from tests.support import ROOT, need

KUBERNETES = "1.34"


def promtool(*arguments):
    need(shutil.which("promtool"), "promtool, which comes with Prometheus")
    done = subprocess.run(["promtool", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_service_has_a_container_with_time_to_save_its_state(platform):
    containers = PLATFORMS[platform]()
    assert {name: each.command[:3] for name, each in containers.items()} == {
        name: ["gridtally", "serve", name] for name in PORTS
    }
    assert min(each.grace_seconds for each in containers.values()) > STOP_SECONDS


def test_compose_checks_every_container_and_publishes_on_loopback_only():
    for name, service in compose()["services"].items():
        assert service["healthcheck"]["test"][0] == "CMD", name
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", [])), name


def test_compose_has_no_password_of_its_own():
    passwords = [
        value
        for service in compose()["services"].values()
        for key, value in service.get("environment", {}).items()
        if "PASSWORD" in key
    ]
    assert passwords
    assert all(re.fullmatch(r"\$\{\w+:\?.+\}", each) for each in passwords)


def test_compose_keeps_the_log_in_a_volume():
    kafka = compose()["services"]["kafka"]
    assert f"kafka:{kafka['environment']['KAFKA_LOG_DIRS']}" in kafka["volumes"]
    assert "kafka" in compose()["volumes"]


def test_image_is_built_from_files_that_its_context_holds():
    copied = {each for line in instructions("COPY") if "--from" not in line for each in line.split()[:-1]}
    assert copied == set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert all((ROOT / each).exists() for each in copied)


def test_manifests_fit_the_kubernetes_schemas():
    assert {each["kind"] for each in manifests()} >= {"StatefulSet", "Service", "ConfigMap"}
    for manifest in manifests():
        kubernetes_validate.validate(manifest, KUBERNETES, strict=True)


def test_pods_run_this_release_as_its_user_without_privileges():
    for stateful_set in of_kind("StatefulSet").values():
        pod = stateful_set["spec"]["template"]["spec"]
        user, (container,) = pod["securityContext"], pod["containers"]
        assert instructions("USER") == [f"{user['runAsUser']}:{user['runAsGroup']}"]
        assert user["runAsUser"] > 0
        assert container["securityContext"]["allowPrivilegeEscalation"] is False
        assert container["image"] == f"gridtally:{version('gridtally')}"


@pytest.mark.parametrize("platform", PLATFORMS)
def test_only_reporting_and_the_gateway_know_the_database(platform):
    knowing = {
        name for name, each in PLATFORMS[platform]().items() if "GRIDTALLY_POSTGRES" in each.environment
    }
    assert knowing == {"reporting", "gateway"}


def test_gateway_is_reached_at_its_own_port():
    (published,) = compose()["services"]["gateway"]["ports"]
    assert published.endswith(f":{compose_containers()['gateway'].environment['GRIDTALLY_PORT']}")
    pods = of_kind("StatefulSet")["gridtally-gateway"]["spec"]["selector"]["matchLabels"]
    assert of_kind("Service")["gridtally-gateway"]["spec"]["selector"] == pods


def test_workers_are_named_after_their_pods():
    for name, container in kubernetes_containers().items():
        assert container.environment["GRIDTALLY_WORKER"] == f"gridtally-{name}-0"


def test_overlay_in_the_docs_sets_brokers_image_and_replicas(tmp_path):
    page = (ROOT / "docs/deploying.md").read_text(encoding="utf-8")
    overlay = yaml.safe_load(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    overlay["resources"] = [os.path.relpath(DEPLOY / "kubernetes", tmp_path)]
    (tmp_path / "kustomization.yaml").write_text(yaml.safe_dump(overlay))
    built = {each["metadata"]["name"]: each for each in kustomize(tmp_path)}
    settlement = built["gridtally-settlement"]["spec"]
    (container,) = settlement["template"]["spec"]["containers"]
    settings = built[container["envFrom"][0]["configMapRef"]["name"]]["data"]
    assert settlement["replicas"] == 2
    assert container["image"].startswith("images.example/gridtally:")
    assert settings["GRIDTALLY_KAFKA"].startswith("kafka-1.example:9093")


def test_prometheus_scrapes_every_container():
    (job,) = read_yaml(DEPLOY / "prometheus/compose.yml")["scrape_configs"]
    expected = {f"{name}:{each.environment['GRIDTALLY_PORT']}" for name, each in compose_containers().items()}
    assert set(job["static_configs"][0]["targets"]) == expected


@pytest.mark.parametrize("platform", PLATFORMS)
def test_prometheus_takes_its_configuration(platform, tmp_path):
    configuration = read_yaml(DEPLOY / f"prometheus/{platform}.yml")
    # Debian builds promtool without Kubernetes discovery.
    configuration["scrape_configs"][0].pop("kubernetes_sd_configs", None)
    (tmp_path / "prometheus.yml").write_text(yaml.safe_dump(configuration))
    shutil.copy(DEPLOY / "prometheus/alerts.yml", tmp_path)
    promtool("check", "config", tmp_path / "prometheus.yml")


def test_each_alert_fires_on_trouble_and_not_otherwise():
    cases = ROOT / "tests/deploy/alerts_test.yml"
    promtool("test", "rules", cases)
    (group,) = read_yaml(DEPLOY / "prometheus/alerts.yml")["groups"]
    assert all(rule["alert"] in cases.read_text() for rule in group["rules"])
