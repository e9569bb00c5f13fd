"""`python -m fibdoc.site.solver`, beside mkdocs.yml, fetches and prepares the browser's runtime."""

import sys
from pathlib import Path

from fibdoc.site.solver.fetching import SolverError
from fibdoc.site.solver.runtime import prepare_runtime

if __name__ == "__main__":
    try:
        prepare_runtime(Path(".cache/fibdoc"))
    except (SolverError, OSError) as error:
        sys.exit(f"The solver could not be built: {error}")
    print(f"The solver's runtime is ready, for the mkdocs.yml in {Path.cwd()}", file=sys.stderr)
