"""Builds the library with CMake, and puts it into the wheel."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[3]
LIBRARY = "packing/libpacking-python.so"
OPTIONS = {
    "SHARED": "OFF",
    "PYTHON_PACKAGE": "ON",
    "COMMAND": "OFF",
    "EXAMPLES": "OFF",
    "TESTS": "OFF",
    "INSTALL": "OFF",
}


def read_version() -> str:
    header = (ROOT / "include/packing/version.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"define PACKING_VERSION_[A-Z]+ +(\d+)", header))


class LibraryHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("there is no editable install: put build/python on PYTHONPATH")
        if shutil.which("cmake") is None:
            raise RuntimeError("building libpacking needs CMake. On Debian: apt-get install cmake")
        self.folder = tempfile.TemporaryDirectory()
        build = self.folder.name
        options = [f"-DPACKING_{name}={value}" for name, value in OPTIONS.items()]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "-S", str(ROOT), "-B", build, *options], check=True)
        subprocess.run(["cmake", "--build", build, "--parallel", jobs], check=True)

        # The library uses Python's stable ABI alone, so one wheel serves every version.
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
        build_data["pure_python"] = False
        build_data["force_include"][f"{build}/python/{LIBRARY}"] = LIBRARY

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
