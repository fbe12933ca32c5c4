"""The package as others receive it: as a wheel, and from a git URL."""

import os
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support import BUILD, ROOT, call, records, repository_of_the_tree

# What any Linux has, and what Python itself may load.
SYSTEM = """ld- libc. libm. libdl. librt. libpthread. libutil. libgcc_s. libstdc++. libz. libpython
libexpat. libcrypto. libssl. libffi. libbz2. liblzma. libuuid. libzstd.""".split()


def install(requirement, *options):
    """In a new environment, which gets the tests' own NumPy."""
    call(sys.executable, "-m", "venv", "--without-pip", "env")
    python = Path("env/bin/python").absolute()
    call(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        *options,
        requirement,
    )
    packages = next(Path("env/lib").glob("*/site-packages"))
    for folder in Path(np.__file__).parents[1].glob("numpy*"):
        (packages / folder.name).symlink_to(folder)
    return python


def use(python):
    loaded = call(python, ROOT / "tests/python/contract.py").stdout.split()
    ours = [path for path in loaded if "/numpy" not in path and "/lib-dynload/" not in path]
    outside = [Path(path).name for path in ours if not path.startswith(str(Path("env").resolve()))]
    assert len(ours) > 50 and [name for name in outside if not name.startswith(tuple(SYSTEM))] == []

    program = python.with_name("bitclimb")
    prefix = Path(call(python, "-c", "import bitclimb; print(bitclimb.prefix())").stdout.strip())
    call(
        program,
        "run",
        prefix / "share/bitclimb/configs/quickstart.yaml",
        "--set",
        "runs=1",
        "--out",
        "quick",
    )
    assert len(records("quick")) == 16

    call(program, "new", "local-search", "mine")
    call("cmake", "-S", "mine", "-B", "mine/build", "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
    call("cmake", "--build", "mine/build")
    linked = call("ldd", "mine/build/mine.so").stdout.splitlines()
    packed = f"=> {Path.cwd()}/env/"
    assert [line for line in linked if "libfmt" in line and packed not in line] == []
    assert call(program, "check", "mine/build/mine.so").stdout.startswith("ok")
    script = """import bitclimb as bc
print(bc.solve(bc.Qubo([[-2]]), "mine", evaluations=9, plugins="mine/build").value)"""
    assert call(python, "-c", script).stdout == "-2.0\n"


@pytest.fixture(autouse=True)
def without_the_build_tree(monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    monkeypatch.delenv("BITCLIMB_CMAKE_FLAGS", raising=False)


@pytest.mark.slow
def test_the_wheel():
    call(ROOT / "dev", "wheel", Path("dist").absolute(), env={"PYTHON": sys.executable})
    (wheel,) = Path("dist").glob("bitclimb-*-manylinux*.whl")
    assert ("abi3" in wheel.name) == (sys.version_info >= (3, 12))
    with zipfile.ZipFile(wheel) as packed:
        sizes = {Path(entry.filename).name: entry.file_size for entry in packed.infolist()}
    assert {"_core.pyi", "py.typed", "plugin.hpp"} <= sizes.keys() and "mpi.so" not in sizes
    packages = ("libyaml-cpp-dev", "libcadical-dev", "libhwy-dev", "libhpdf-dev")
    for licence in (*packages, "nanobind", "robin-map"):
        assert sizes[f"{licence}.txt"] > 500
    assert any(name.startswith("libpng16-") and name.endswith(".txt") for name in sizes)
    use(install(wheel))


@pytest.mark.slow
def test_a_missing_library_stops_the_build_with_the_command_that_installs_it():
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("hwy", "CLI11")]
    flags = {"BITCLIMB_CMAKE_FLAGS": " ".join(hidden)}
    pip = [BUILD / "wheel-tools/bin/pip", "wheel", "--no-build-isolation", "--no-deps", ROOT]
    done = call(*pip, status=1, env=flags)
    assert "sudo apt-get install libcli11-dev libhwy-dev\n" in done.stderr
    assert os.listdir() == []


@pytest.mark.from_scratch
def test_an_install_from_a_git_url():
    use(install(f"git+{repository_of_the_tree()}"))
