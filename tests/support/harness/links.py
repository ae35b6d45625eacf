"""Finds the links that lead nowhere, in a source tree or in an installed manual.

Links to other sites are not followed, since tests stay on loopback.
"""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

MARKDOWN = MarkdownIt("commonmark").enable("table")
HTML_LINK = re.compile(r'\b(?:href|src)="([^"]*)"')
HTML_ANCHOR = re.compile(r'\b(?:id|name)="([^"]*)"')

# A page as a message or a comment names it: by its path from the top, without a link's syntax.
MENTION = re.compile(r"(?<![\w/.-])(?:docs/[\w/.-]+|CHANGELOG|CONTRIBUTING)\.md(?:#[\w-]+)?", re.A)


@cache
def parse(text):
    return MARKDOWN.parse(text)


def tokens_of(page):
    """Each block and each piece of text, with the number of the line where its block starts."""
    line = 1
    for block in parse(page.read_text()):
        line = block.map[0] + 1 if block.map else line
        for token in [block, *(block.children or [])]:
            yield line, token


def anchors_of(page):
    """The anchors that GitHub gives the headings, and those that are written as HTML."""
    tokens = [token for _, token in tokens_of(page)]
    anchors = set()
    seen = Counter()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            pieces = tokens[index + 1].children
            title = "".join(each.content for each in pieces if each.type in ("text", "code_inline"))
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
            seen[anchor] += 1
        elif token.type.startswith("html_"):
            anchors.update(HTML_ANCHOR.findall(token.content))
    return anchors


def links_of(page: Path) -> list[tuple[int, str]]:
    links = []
    for line, token in tokens_of(page):
        if token.type.startswith("html_"):
            links += [(line, link) for link in HTML_LINK.findall(token.content)]
        else:
            links += [(line, token.attrs[key]) for key in ("href", "src") if key in token.attrs]
    return links


def mentions_in(file: Path) -> list[tuple[int, str]]:
    lines = file.read_bytes().decode(errors="replace").split("\n")
    return [(n, link) for n, line in enumerate(lines, 1) for link in MENTION.findall(line)]


def is_alive(link, origin, top):
    """`origin` is the page that has the link, or else the folder where its path starts."""
    url = urlsplit(link)
    if url.scheme:
        return True
    folder = origin if origin.is_dir() else origin.parent
    target = (folder / unquote(url.path) if url.path else origin).resolve()
    if not target.exists() or not target.is_relative_to(top.resolve()):
        return False
    return not url.fragment or (
        target.suffix == ".md" and unquote(url.fragment) in anchors_of(target)
    )


def dead_links(files: list[Path], top: Path) -> list[str]:
    """`FILE:LINE: LINK` for each link or mention that leads to nothing in the folder `top`."""
    dead = set()
    for file in files:
        links = [(*mention, top) for mention in mentions_in(file)]
        if file.suffix == ".md":
            links += [(*link, file) for link in links_of(file)]
        name = file.relative_to(top) if file.is_relative_to(top) else file
        dead.update((name, n, link) for n, link, origin in links if not is_alive(link, origin, top))
    return [f"{name}:{line}: {link}" for name, line, link in sorted(dead)]


def dead_links_as_installed(folder: Path) -> list[str]:
    """Those of all files of an installation, so also of the program's messages and the man page."""
    [manual] = folder.glob("**/share/doc/sicp2mqtt")
    assert (manual / "README.md").is_file()
    return dead_links([path for path in folder.rglob("*") if path.is_file()], manual)
