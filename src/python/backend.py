"""The build backend that pip calls (PEP 517). CMake builds the package, and this packs it.

It needs the standard library alone, so pip can install from a checkout on a machine that has no
package index. With the setting built=FOLDER it packs what is already built there.
"""

import base64
import hashlib
import importlib.util
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(consched VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
RELEASE = f"{PROJECT['name']}-{VERSION}"

Settings = dict[str, str] | None


def metadata() -> bytes:
    fields = {
        "Metadata-Version": "2.1",
        "Name": PROJECT["name"],
        "Version": VERSION,
        "Summary": PROJECT["description"],
        "License": PROJECT["license"]["text"],
        "Requires-Python": PROJECT["requires-python"],
        "Description-Content-Type": "text/markdown",
    }
    head = "".join(f"{name}: {value}\n" for name, value in fields.items())
    return f"{head}\n".encode() + Path(ROOT, PROJECT["readme"]).read_bytes()


def wheel_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def build(folder: str) -> None:
    if not shutil.which("cmake"):
        sys.exit("consched: building needs CMake and the libraries that docs/python.md lists")
    settings = [f"-DCONSCHED_{name}=OFF" for name in ("TESTS", "CLI", "INSTALL")]
    settings += ["-DCONSCHED_PYTHON_MODULE=ON", f"-DCONSCHED_PYTHON={sys.executable}"]
    settings += ["-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG", "-DCMAKE_MODULE_LINKER_FLAGS_RELEASE=-s"]
    if (found := importlib.util.find_spec("pybind11")) and found.origin:
        settings.append(f"-Dpybind11_ROOT={Path(found.origin).parent}")
    if shutil.which("ninja"):
        settings.append("-GNinja")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(len(os.sched_getaffinity(0)), 8))
    for words in (
        ["-S", str(ROOT), "-B", folder, *settings],
        ["--build", folder, "--target", "consched_python", "--parallel", jobs],
    ):
        if subprocess.run(["cmake", *words]).returncode != 0:
            sys.exit("consched: the build failed; docs/python.md lists what it needs")


def package_files(folder: str) -> dict[str, bytes]:
    package = Path(folder, "python", "consched")
    module = package / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not module.exists():
        sys.exit(f"consched: {module} is not built")
    sources = [path for path in package.iterdir() if path.is_file() and path.suffix != ".so"]
    return {f"consched/{path.name}": path.read_bytes() for path in sorted([*sources, module])}


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    """pybind11 comes from an index only if the system does not have it."""
    prefixes = [
        "/usr",
        "/usr/local",
        sys.base_prefix,
        *os.environ.get("CMAKE_PREFIX_PATH", "").split(":"),
    ]
    installed = any(Path(prefix, "include/pybind11").is_dir() for prefix in prefixes if prefix)
    return [] if installed else ["pybind11>=2.10"]


def prepare_metadata_for_build_wheel(directory: str, config_settings: Settings = None) -> str:
    folder = Path(directory, f"{RELEASE}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_bytes(metadata())
    return folder.name


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    if built := (config_settings or {}).get("built"):
        files = package_files(built)
    else:
        with tempfile.TemporaryDirectory() as folder:
            build(folder)
            files = package_files(folder)
    info = f"{RELEASE}.dist-info"
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: consched\nRoot-Is-Purelib: false\nTag: {wheel_tag()}\n"
    ).encode()
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = Path(wheel_directory, f"{RELEASE}-{wheel_tag()}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    def wanted(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if "__pycache__" in entry.name else entry

    sdist = Path(sdist_directory, f"{RELEASE}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        for name in ("CMakeLists.txt", "LICENSE", "README.md", "docs", "pyproject.toml", "src"):
            archive.add(ROOT / name, f"{RELEASE}/{name}", filter=wanted)
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return sdist.name
