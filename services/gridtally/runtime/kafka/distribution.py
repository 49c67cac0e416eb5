"""Apache Kafka's jars, fetched once through Maven into the user's cache."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from gridtally.model.errors import Unavailable

VERSION = "4.4.0"
JAVA_VERSION = 17

_POM = f"""<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>local</groupId><artifactId>broker</artifactId><version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId><artifactId>kafka_2.13</artifactId><version>{VERSION}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId><artifactId>slf4j-simple</artifactId><version>1.7.36</version>
    </dependency>
  </dependencies>
</project>
"""
_INSTALL = (
    f"A local Kafka needs Java {JAVA_VERSION} or later, and Maven to fetch it once. On Debian or Ubuntu: "
    "apt install default-jre-headless maven. On macOS: brew install openjdk maven. "
    "Or name a broker of your own with --kafka HOST:PORT."
)


def find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home) / "bin")) or shutil.which("java")
    if not java:
        raise Unavailable(f"Java is not installed. {_INSTALL}")
    said = subprocess.run([java, "-version"], capture_output=True, text=True, check=False).stderr
    version = re.search(r'version "(\d+)', said)
    if version is None or int(version[1]) < JAVA_VERSION:
        raise Unavailable(f"{java} is too old, or does not run. {_INSTALL}")
    return java


def find_jars(say: Callable[[str], None]) -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gridtally"
    jars = cache / f"kafka-{VERSION}"
    if jars.is_dir():
        return jars
    maven = shutil.which("mvn")
    if not maven:
        raise Unavailable(f"Maven is not installed. {_INSTALL}")
    say(f"Fetching Apache Kafka {VERSION} through Maven, once, into {jars}")
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        (Path(scratch) / "pom.xml").write_text(_POM)
        command = [maven, "--batch-mode", "--quiet", "dependency:copy-dependencies", "-DoutputDirectory=jars"]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
        if done.returncode:
            raise Unavailable(f"Maven could not fetch Kafka:\n{(done.stdout + done.stderr).strip()[:2000]}")
        # The folder appears whole or not at all. If another process was quicker, its copy serves.
        try:
            (Path(scratch) / "jars").rename(jars)
        except OSError:
            if not jars.is_dir():
                raise
    return jars
