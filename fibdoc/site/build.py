"""One site's build, whichever program runs it: what is done for a page once it is rendered."""

import logging
from collections import Counter
from pathlib import Path

from fibdoc.site import link_checks
from fibdoc.site.code_cells import Code
from fibdoc.site.font import maths_font
from fibdoc.site.isolation import CodeError
from fibdoc.site.page import Options, Origin, Page, PageError
from fibdoc.site.proofs.marks import Outcome
from fibdoc.site.runner import Runner
from fibdoc.site.solver import embedding
from fibdoc.site.solver.archives import digest
from fibdoc.site.solver.bundle import ADDRESS, Bundle, bundle
from fibdoc.site.solver.examples import answered, code_for, requests_in
from fibdoc.site.solver.fetching import SolverError

STYLESHEET = "assets/fibdoc/maths.css"
log = logging.getLogger("mkdocs.plugins.fibdoc")  # so that MkDocs's -q and --strict apply


class Build:
    """Takes each page through `open`, `start`, `check` and `finished`, in that order."""

    def __init__(self, folder: Path, options: Options, runner: Runner) -> None:
        self.folder, self.options, self.runner = folder, options, runner
        self.pages: dict[str, Page] = {}
        self.page = Page(Origin(), "", options)  # that is being rendered
        self.solver: Bundle | None = None
        runner.folder = folder

    @property
    def cache(self) -> Path:
        (folder := self.folder / ".cache" / "fibdoc").mkdir(parents=True, exist_ok=True)
        return folder

    def assets(self) -> dict[str, Path]:
        """Return the files that every site needs, by address. Building never fetches."""
        files = {
            STYLESHEET: Path(__file__).parent / "assets" / "maths.css",
            "assets/fibdoc/maths.woff2": maths_font(self.cache),
        }
        if self.options.solver:
            try:
                self.solver = bundle(self.cache)
            except SolverError as error:
                log.warning(f"the solver could not be built: {error}")
            if not self.solver:
                log.info(f"the solver is not built: {embedding.FETCH}")
        return files | (self.solver.files if self.solver else {})

    def open(self, origin: Origin, markdown: str) -> Page:
        """Begin a page, which is about to be rendered."""
        self.page = self.pages[origin.name] = Page(origin, markdown, self.options)
        return self.page

    def start(self, page: Page, content: str) -> None:
        """Start a rendered page's proofs and examples, to run while others are rendered."""
        page.requests = requests_in(content) if self.solver else []
        for codes in filter(None, (_proofs(page), code_for(page.requests))):
            self.runner.start(codes)

    def outcomes(self, page: Page) -> list[Outcome]:
        """Wait for a page's proofs. If they cannot be run, that is the page's error."""
        try:
            return self.runner.result(_proofs(page)).outcomes
        except CodeError as error:
            line = page.to_check[error.cell].line
            page.errors.append(PageError(f"proving this failed: {error.detail}", line))
        except PageError as error:
            page.errors.append(error)
        page.to_check = []
        return []

    def check(self, page: Page, content: str) -> None:
        """Record all that is wrong with a page and the files that it needs, and log the rest."""
        outcomes = self.outcomes(page)
        for maths, (status, objection, remark) in zip(page.to_check, outcomes, strict=True):
            page.counts[status] += page.options.prove
            if objection:
                page.reject(PageError(objection, maths.line))
            if remark:  # a warning would fail a strict build
                log.info(page.report([PageError(remark, maths.line)]))
            elif status == "unchecked":
                log.debug(page.report([PageError(f"not checked: {maths.latex}", maths.line)]))
            if maths.is_box and not self.options.solver:
                cause = "an answer box needs the option solver: true"
                page.errors.append(PageError(cause, maths.line))
        if self.options.self_contained:
            outside = link_checks.outside_requests(link_checks.markup_of(content))
            page.errors += [PageError(x.cause, page.line_with(x.link)) for x in outside]
        for warning in sorted(page.warnings, key=lambda warning: warning.line):
            log.warning(page.report([warning]))
        if page.needs_whole_font:
            page.files["assets/fibdoc/maths-whole.woff2"] = maths_font(self.cache, whole=True)
        if not page.errors:
            self._answer_examples(page)

    def _answer_examples(self, page: Page) -> None:
        """Add the reply to each of a page's examples, in a file named by its contents."""
        name = page.origin.name
        for request, reply in answered(
            page.requests, self.runner, lambda x: log.info(f"{name}: {x}")
        ):
            page.files[path := f"{ADDRESS}/examples/{digest([reply.encode()])}.json"] = reply
            page.examples.append({"request": request, "path": path})

    def finished(self, page: Page, content: str) -> str:
        """Return a page with its font chosen, and the script that starts its boxes."""
        if page.needs_whole_font:
            content = content.replace("<math ", '<math data-whole-font="" ')
        if not embedding.has_boxes(content):
            return content
        if self.solver:
            own = {"site": "../" * page.origin.url.count("/") or "./", "examples": page.examples}
            return embedding.started(content, self.solver.manifest | own)
        if self.options.solver:
            return embedding.not_built(content, embedding.FETCH)
        log.info(f"{page.origin.name}: for its box to work, {embedding.ENABLE}")
        return embedding.not_built(content, f"{embedding.ENABLE}, {embedding.FETCH}")

    def reports(self) -> dict[str, str]:
        """Return what is wrong with each page that cannot be published."""
        return {name: page.report(page.errors) for name, page in self.pages.items() if page.errors}

    def totals(self) -> str:
        """Return a line on what became of the equations, if a sound site was to be proved."""
        if not any(page.options.prove for page in self.pages.values()) or self.reports():
            return ""
        counts = sum((page.counts for page in self.pages.values()), Counter[str]())
        opted_out = sum(not page.options.prove for page in self.pages.values())
        notes = [
            ("not proved", counts["failed"]),
            ("comparisons not checked", counts["unchecked"]),
            ("pages without proofs", opted_out),
        ]
        return (
            f"Equations: {counts['proved']:,} proved, {counts['defined']:,} defined, "
            f"{counts['assumed']:,} assumed" + "".join(f"; {x}: {n:,}" for x, n in notes if n)
        )


def _proofs(page: Page) -> tuple[Code, ...]:
    return tuple(Code("maths", f"\\{x.mark} " * bool(x.mark) + x.latex) for x in page.to_check)
