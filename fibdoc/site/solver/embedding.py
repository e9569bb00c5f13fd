"""Add to a page the script that starts its boxes, or a message on how to build the solver."""

import json
import re
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any

from fibdoc.site import boxes

FETCH = "run `python -m fibdoc.site.solver` in the folder that has mkdocs.yml, and build again"
ENABLE = "give fibdoc the option `solver: true` in mkdocs.yml"
_SOLVER = r"<\w+\s[^<>]*(?<=\s)data-solver\b[^<>]*>"
_START = Path(__file__).parents[1] / "assets" / "start.js"


def has_boxes(content: str) -> bool:
    """Whether a page has a solver's box or an answer box."""
    return boxes.OPENING in content or bool(
        "data-solver" in content and re.search(_SOLVER, content)
    )


def started(content: str, manifest: Mapping[str, Any]) -> str:
    """Return the page with the script that wakes its boxes, and what that script must know."""
    data = escape(json.dumps(manifest))
    described = f'<div id="fibdoc-engine" data-manifest="{data}" hidden></div>'
    script = f"<script>{_START.read_text('utf-8')}</script>"
    return boxes.with_cost(content, manifest["megabytes"]) + described + script


def not_built(content: str, remedy: str) -> str:
    """Return the page with a message in each solver's box, and above the first answer box."""
    message = (
        '<p class="not-built"><strong>The solver is not built in this copy of the site.</strong> '
        f"To build it, {re.sub('`(.*?)`', lambda code: f'<code>{code[1]}</code>', remedy)}.</p>"
    )
    content = re.sub(_SOLVER, lambda tag: tag[0] + message, content)
    return content.replace(boxes.OPENING, message + boxes.OPENING, 1)
