"""What the prompt needs to know about the Python that is typed at it."""

import ast
import codeop
import re
import warnings

_PROMPT = re.compile(r"\s*(>>>|\.\.\.)(?:\s|$)")


def is_pasted(text: str) -> bool:
    """Whether it starts with a prompt, as an example in a manual does."""
    return text.lstrip().startswith(">>>")


def unprompted(text: str) -> list[str]:
    """The statements of a pasted `>>>` block, without its prompts and answers. Any other text is one statement."""
    if not is_pasted(text):
        return [text]
    found: list[str] = []
    for line in text.lstrip().replace(">>>", ">>> ", not _PROMPT.match(text)).splitlines():
        if prompt := _PROMPT.match(line):
            found += [""] * (prompt[1] == ">>>")
            found[-1] += line[prompt.end() :] + "\n"
    return [source + "\n" for source in found]


def is_complete(source: str) -> bool:
    """Whether it can run now. A syntax error counts, so that the interpreter reports it in its own words."""
    source = unprompted(source)[-1]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return codeop.compile_command(source) is not None
    except (SyntaxError, ValueError):
        return True


def echoing(source: str) -> str:
    """The source, made to print its value and keep it in `_` if it ends in an expression."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse(source).body
    except (SyntaxError, ValueError):
        return source
    if not (body and isinstance(last := body[-1], ast.Expr)):
        return source
    lines = source.encode().splitlines(keepends=True)  # a node's columns count bytes
    before = b"".join(lines[: last.lineno - 1]) + lines[last.lineno - 1][: last.col_offset]
    value = ast.get_source_segment(source, last)
    return f"{before.decode()}__value = ({value})\nif __value is not None: _ = __value; print(repr(_))"
