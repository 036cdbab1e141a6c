"""Packs consched and consched-check with all that they load, the C library included."""

import argparse
import os
import platform
import re
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from origins import (Failure, Package, fetch_sources, headers_of, linked_into_checker, loaded_by,
                     output_of, owners)

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
NOTICE = """\
consched is under the MIT licence: see share/doc/consched/copyright.

This folder also holds the work of others, as libraries or compiled in from headers. It comes
unchanged from these source packages of {system}. The last column is a summary:
licences/PACKAGE gives the authors and terms of each file, and licences/common/ the full texts.

{table}

Some of it is under the GNU LGPL, or the GNU GPL with a runtime exception. You may replace a library
in lib/ with your own build of it, and modify and reverse engineer the programs to debug that. The
programs in bin/ hold parts of the C library, and lib/consched-check parts of the OCaml and Coq
libraries; "./dev package" in consched's source links them anew.

{name}-sources.tar holds consched's source, and that of each package marked *.
Whoever passes this folder on must offer that file from the same place.
"""


def carry_programs(top: Path) -> list[Path]:
    """Fills bin/ and lib/, and returns the files that were taken from the system."""
    lib = top / "lib"
    for library_part in lib, top / "include":
        shutil.rmtree(library_part, ignore_errors=True)
    lib.mkdir()
    compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-Os", "-s"]
    output_of(*compiler, "-shared", "-fPIC", HERE / "settle.cpp", "-o", lib / "settle.so")
    libraries = loaded_by(lib / "settle.so")
    programs = sorted((top / "bin").iterdir())
    for program in programs:
        libraries |= loaded_by(program.rename(lib / program.name))
        output_of("strip", lib / program.name)
    output_of(*compiler, "-static", HERE / "launcher.cpp", "-o", programs[0])
    for program in programs[1:]:
        shutil.copy(programs[0], program)
    for name, path in libraries.items():
        shutil.copy(path, lib / name)
    converters = libraries["libc.so.6"].resolve().parent / "gconv"
    shutil.copytree(converters, lib / "gconv", ignore=shutil.ignore_patterns("*.cache"))
    return [*libraries.values(), *converters.glob("*.so")]


def write_notices(top: Path, packages: set[Package], with_source: set[Package]) -> None:
    common = top / "licences" / "common"
    shutil.copytree("/usr/share/common-licenses", common)
    rows = []
    for source in sorted({package.source for package in packages}):
        members = sorted(package for package in packages if package.source == source)
        notice = "\n".join(dict.fromkeys(package.notice() for package in members))
        (common.parent / source).write_text(notice)
        mark = "*" if with_source.intersection(members) else " "
        rows.append(f"{mark} {source:20} {members[0].version:26} {licence_names(notice)}")
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    (top / "NOTICE").write_text(NOTICE.format(system=system, table="\n".join(rows), name=top.name))


def licence_names(notice: str) -> str:
    """The main licence of a machine-readable notice, or else all whose full texts it refers to."""
    names = (re.findall(r"^Files:\s*\*\s*$(?:\n.+)*?\nLicense: *(\S.*?) *$", notice, re.M)
             or re.findall(r"common-licenses/([\w.-]*\w)", notice)
             or re.findall(r"^License: *(\S.*?) *$", notice, re.M))
    return ", ".join(dict.fromkeys(names)) or "its own terms"


def public(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member


def pack_sources(build: Path, target: Path, packages: set[Package]) -> None:
    wanted = sorted({f"{package.source}={package.version}" for package in packages})
    target.unlink(missing_ok=True)
    print(f"pack: fetching the sources of {len(wanted)} packages", file=sys.stderr)
    if missing := fetch_sources(wanted, build / "sources"):
        for source, reason in missing.items():
            print(f"pack: no source of {source}: {reason}", file=sys.stderr)
        print("pack: without those the tarball is for your own use only. To pass it on, upgrade\n"
              f"the packages or put their sources into {build / 'sources'}, and pack again.",
              file=sys.stderr)
        return
    with tarfile.open(target, "w") as archive:
        for source in wanted:
            archive.add(build / "sources" / source, f"{target.stem}/{source}", filter=public)
        for path in sorted(ROOT.iterdir()):
            if not path.name.startswith((".", "build")):
                archive.add(path, f"{target.stem}/consched/{path.name}", filter=public)
    print(target)


def pack(build: Path, out: Path, with_sources: bool) -> None:
    version = output_of(build / "bin/consched", "--version").split()[1]
    name = f"consched-{version}-linux-{platform.machine()}"
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder, name)
        output_of("cmake", "--install", build, "--prefix", top)
        linked = carry_programs(top)
        if (build / "bin/consched-check").exists():
            linked += linked_into_checker(build / "bin/consched-check")
        carried = owners(linked)
        copyleft = {package for package in carried if package.is_copyleft()}
        write_notices(top, carried | owners(headers_of(build.resolve())), copyleft)
        with tarfile.open(out / f"{name}.tar.gz", "w:gz", compresslevel=4) as archive:
            archive.add(top, name, filter=public)
    print(out / f"{name}.tar.gz", flush=True)
    if with_sources:
        pack_sources(build, out / f"{name}-sources.tar", copyleft)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Ninja build folder")
    parser.add_argument("--out", type=Path, help="another folder for the tarball")
    parser.add_argument("--no-sources", action="store_true", help="download nothing")
    options = parser.parse_args()
    try:
        pack(options.build, options.out or options.build, not options.no_sources)
    except (Failure, OSError) as failure:
        print(f"pack: {failure}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
