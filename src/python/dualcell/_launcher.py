"""Finds Java and the jars: those of a wheel, or else of the checkout that holds this file."""

import os
import shlex
import shutil
import sys
from pathlib import Path

from ._errors import JavaNotFoundError, ServerError

_HERE = Path(__file__).resolve().parent

HOW_TO_INSTALL = (
    "Dualcell needs Java 17 or later: install it, as with 'sudo apt install default-jre-headless',"
    " 'brew install openjdk' or 'conda install -c conda-forge openjdk', or set JAVA_HOME"
)


def _java(environment: dict[str, str]) -> str:
    home = environment.get("JAVA_HOME")
    if home:
        java = shutil.which("java", path=os.path.join(home, "bin"))
        if not java:
            raise JavaNotFoundError(f"JAVA_HOME is {home}, which has no bin/java. {HOW_TO_INSTALL}")
        return java
    java = shutil.which("java")
    if java:
        return java
    # A notebook's kernel often runs in a conda environment that was never activated.
    for home in (os.path.join(sys.prefix, "lib", "jvm"), os.path.join(sys.prefix, "Library", "lib", "jvm")):
        java = shutil.which("java", path=os.path.join(home, "bin"))
        if java:
            environment["JAVA_HOME"] = home
            return java
    raise JavaNotFoundError(HOW_TO_INSTALL)


def command() -> tuple[list[str], dict[str, str]]:
    """The words that run the command line, and their environment."""
    environment = dict(os.environ)
    java = _java(environment)
    if (_HERE / "_java").is_dir():
        home = _HERE / "_java"
        script, lib, options = home / "bin/dualcell", home / "lib", home / "lib/jvm.options"
    else:
        home = _HERE.parent.parent.parent
        script, lib, options = home / "dualcell", home / "src/target/lib", home / "src/jvm.options"
    bash = shutil.which("bash") if os.name == "posix" else None
    if bash and script.is_file():
        return [bash, str(script)], environment
    if not (lib / "dualcell-cli.jar").is_file():
        raise ServerError("this copy of the package has no jars; install it with pip, from a checkout or a wheel")
    chosen = shlex.split(environment.get("JAVA_OPTS", ""), posix=os.name == "posix")
    collector = [] if any(word.endswith("GC") for word in chosen) else ["-XX:+UseParallelGC"]
    main = ["-cp", str(lib / "*"), "org.dualcell.cli.Main"]
    return [java, f"-XX:VMOptionsFile={options}", *collector, *chosen, *main], environment
