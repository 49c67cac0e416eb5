"""Reads the deployment files as a container engine would, down to a command and its environment."""

import json
import re
import shutil
import socket
import subprocess
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import yaml

from tests.support import ROOT, need

DEPLOY = ROOT / "deploy"


@dataclass
class Container:
    command: list[str]
    environment: dict[str, str]
    grace_seconds: int
    # Compose checks health with a command, and Kubernetes by asking for paths.
    health_command: list[str] | None = None
    probed_paths: list[str] = field(default_factory=list)
    secret_folders: list[str] = field(default_factory=list)


def read_yaml(path):
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def instructions(keyword):
    """The arguments of each such line of the Dockerfile."""
    lines = (DEPLOY / "Dockerfile").read_text(encoding="utf-8").replace("\\\n", " ")
    return re.findall(rf"^{keyword} (.*)$", lines, re.MULTILINE)


def image_environment():
    return dict(pair.split("=", 1) for line in instructions("ENV") for pair in line.split())


def entrypoint():
    return json.loads(instructions("ENTRYPOINT")[-1])


def compose():
    return read_yaml(ROOT / "docker-compose.yml")


def compose_containers():
    return {
        name: Container(
            entrypoint() + service["command"],
            image_environment() | {key: _defaulted(value) for key, value in service["environment"].items()},
            int(service["stop_grace_period"].removesuffix("s")),
            health_command=service["healthcheck"]["test"][1:],
        )
        for name, service in compose()["services"].items()
        if "build" in service
    }


def _defaulted(value):
    return re.sub(r"\$\{\w+:-(.*?)\}", r"\1", value)


def kustomize(folder):
    need(shutil.which("kubectl"), "kubectl, to build the Kubernetes manifests")
    with tempfile.TemporaryDirectory() as scratch, socket.socket() as closed:
        # Some builds of kubectl first ask the current cluster for its version. A test must reach none.
        closed.bind(("127.0.0.1", 0))
        cluster = {"name": "none", "cluster": {"server": f"http://127.0.0.1:{closed.getsockname()[1]}"}}
        contexts = [{"name": "none", "context": {"cluster": "none"}}]
        config = Path(scratch, "config")
        config.write_text(
            json.dumps({"clusters": [cluster], "contexts": contexts, "current-context": "none"})
        )
        command = [shutil.which("kubectl"), "kustomize", folder]
        done = subprocess.run(
            command, capture_output=True, text=True, env={"KUBECONFIG": str(config), "HOME": scratch}
        )
    assert done.returncode == 0, done.stderr
    return list(yaml.safe_load_all(done.stdout))


@cache
def manifests():
    return kustomize(DEPLOY / "kubernetes")


def of_kind(kind):
    return {each["metadata"]["name"]: each for each in manifests() if each["kind"] == kind}


def kubernetes_containers():
    return {
        name.removeprefix("gridtally-"): _first_pod(each) for name, each in of_kind("StatefulSet").items()
    }


def _first_pod(stateful_set):
    template = stateful_set["spec"]["template"]
    pod = template["spec"]
    (container,) = pod["containers"]
    fields = {f"metadata.labels['{key}']": value for key, value in template["metadata"]["labels"].items()}
    fields["metadata.name"] = f"{stateful_set['metadata']['name']}-0"
    environment = image_environment()
    for source in container["envFrom"]:
        environment |= of_kind("ConfigMap")[source["configMapRef"]["name"]]["data"]
    for each in container["env"]:
        field_path = each.get("valueFrom", {}).get("fieldRef", {}).get("fieldPath")
        environment[each["name"]] = fields[field_path] if field_path else each.get("value", "(a secret)")
    ports = {port["name"]: str(port["containerPort"]) for port in container["ports"]}
    probes = [container[f"{kind}Probe"]["httpGet"] for kind in ("startup", "liveness", "readiness")]
    assert {ports[probe["port"]] for probe in probes} == {environment["GRIDTALLY_PORT"]}
    secrets = {volume["name"] for volume in pod["volumes"] if "secret" in volume}
    return Container(
        entrypoint()
        + [re.sub(r"\$\((\w+)\)", lambda name: environment[name[1]], each) for each in container["args"]],
        environment,
        pod["terminationGracePeriodSeconds"],
        probed_paths=[probe["path"] for probe in probes],
        secret_folders=[
            mount["mountPath"] for mount in container["volumeMounts"] if mount["name"] in secrets
        ],
    )


PLATFORMS = {"compose": compose_containers, "kubernetes": kubernetes_containers}
