"""`python -m fibdoc.site.zensical`, beside mkdocs.yml, builds the site with Zensical.

Unlike `zensical build`, it fetches the solver, reports without a traceback, and leaves no site
behind if it fails.
"""

import shutil
import sys
from pathlib import Path

import zensical
from zensical.config import parse_config

from fibdoc.site.hosts import forget_pages
from fibdoc.site.solver.fetching import SolverError
from fibdoc.site.solver.runtime import prepare_runtime
from fibdoc.site.standalone import builds


def main(folder: Path) -> str | None:
    """Build the site in a folder, and return what went wrong, if anything did."""
    names = ("zensical.toml", "mkdocs.yml", "mkdocs.yaml")
    if not (path := next((str(folder / x) for x in names if (folder / x).exists()), None)):
        return "There is no mkdocs.yml or zensical.toml in this folder."
    config = parse_config(path)
    if "fibdoc" not in config["markdown_extensions"]:
        return "Zensical runs no plugins: list fibdoc, with its options, in markdown_extensions."
    if config["mdx_configs"].get("fibdoc", {}).get("solver"):
        try:
            prepare_runtime(folder / ".cache" / "fibdoc")
        except (SolverError, OSError) as error:
            return f"The solver could not be built: {error}"
    forget_pages(folder)
    try:
        zensical.build(path, {"clean": False, "strict": True})
    except RuntimeError as error:
        shutil.rmtree(folder / config["site_dir"], ignore_errors=True)
        reports = [report for build in builds.values() for report in build.reports().values()]
        for build in builds.values():
            build.pages.clear()  # or their totals would be the last line
        return "No site was built.\n\n" + ("\n\n".join(reports) or str(error))
    return None


if __name__ == "__main__":
    sys.exit(main(Path.cwd()))
