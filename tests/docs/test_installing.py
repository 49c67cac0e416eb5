import os
import subprocess
import sys

import pytest

from tests.support import ROOT, gridtally, need


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *map(str, arguments), "--quiet", "--no-deps"], check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_runs_outside_the_checkout(source, tmp_path):
    if source == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        need((ROOT / ".git").exists(), "a git checkout")
        package = f"git+{ROOT.as_uri()}"
    pip("install", package, "--target", tmp_path / "site")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = subprocess.check_output(
        [sys.executable, "-c", "import gridtally; print(gridtally.__file__)"], **options
    )
    assert where.decode().startswith(str(tmp_path))
    gridtally("demo", "--groups", 5, **options)
    assert "Imbalance price" in (tmp_path / "out" / "demo" / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "site" / "gridtally" / "gateway" / "console" / "index.html").exists()
    assert list((tmp_path / "site" / "gridtally" / "reporting" / "store" / "migrations").glob("*.sql"))
