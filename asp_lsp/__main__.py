"""`python -m asp_lsp`."""

import os
import sys

if __name__ == "__main__":
    # Without `-P`, Python imports from the working directory first, which may be a stranger's project. It stays on the
    # path only if this package was itself loaded from there.
    if not sys.flags.safe_path and sys.path[0] != os.path.dirname(os.path.dirname(__file__)):
        del sys.path[0]
    from asp_lsp.cli.main import main

    sys.exit(main())
