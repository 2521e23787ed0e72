"""The `duelfield` command: the program's own, inside an interpreter that can run `--plugin` files."""
import os
import sys


def main() -> int:
    """Runs the command line, and gives its exit code."""
    from duelfield import _core
    sys.stdout = sys.stderr  # What a game prints must not spoil a result.
    return _core.run_program([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    if not __package__:
        # A pipeline starts its jobs by this file's path: `-m` would import from the current folder, and a cluster's
        # node may have none of the user's environment.
        package = os.path.dirname(os.path.abspath(__file__))
        sources = os.path.dirname(os.path.realpath(__file__))
        sys.path[:] = [os.path.dirname(package), *(entry for entry in sys.path if entry != sources)]
        __import__("duelfield")
        del sys.path[0]
    sys.exit(main())
