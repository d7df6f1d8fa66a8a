"""The command line, for those who have installed only the package."""

import os
import subprocess
import sys

from ._errors import DualcellError
from ._launcher import command


def main() -> None:
    try:
        words, environment = command()
    except DualcellError as fault:
        sys.exit(f"dualcell: {fault}")
    if os.name == "posix":
        os.execve(words[0], words + sys.argv[1:], environment)
    sys.exit(subprocess.run(words + sys.argv[1:], env=environment).returncode)


if __name__ == "__main__":
    main()
