"""`python -m ejcore`."""

import sys

from ejcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
