"""Builds the jars, and lays them out in the package as the archive has them."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]

# By folder in the package. The launcher solves the example once, to learn which classes to archive.
BUNDLED = {
    "bin": ["dualcell"],
    "lib": ["src/jvm.options", "src/target/lib/*.jar", "adapters/hdf/target/lib/*.jar"],
    "examples": ["examples/lshape.*"],
    ".": ["dist/NOTICES.md"],
}


def build_jars() -> None:
    if not (ROOT / "pom.xml").is_file():
        raise SystemExit("dualcell: build from src/python in a whole checkout, as with 'pip wheel src/python'")
    bash, maven = shutil.which("bash"), shutil.which("mvn")
    if bash and not shutil.which("cmd.exe"):
        # The launcher builds only what is stale, and for this file the optional formats too.
        command = [bash, "dualcell", "info", "testdata/formats/plate.med"]
    elif maven:
        command = [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "src,adapters/hdf", "-am", "package"]
    else:
        raise SystemExit("dualcell: building needs JDK 17 or later and Maven (mvn) on the PATH; a wheel needs neither")
    if subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL).returncode:
        raise SystemExit("dualcell: the jars could not be built; see the message above")


class BuildWithJars(build_py):  # type: ignore[misc,unused-ignore]
    def run(self) -> None:
        super().run()
        if self.editable_mode:  # the package then runs the checkout's launcher
            return
        build_jars()
        home = Path(self.build_lib, "dualcell", "_java")
        shutil.rmtree(home, ignore_errors=True)
        for folder, patterns in BUNDLED.items():
            (home / folder).mkdir(parents=True, exist_ok=True)
            for pattern in patterns:
                for file in ROOT.glob(pattern):
                    shutil.copy(file, home / folder)


setup(cmdclass={"build_py": BuildWithJars})
