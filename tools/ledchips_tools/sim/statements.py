"""What the prompt needs to know about the Python that is typed at it."""

import ast
import codeop
import warnings


def is_complete(source: str) -> bool:
    """Whether it can run now. A syntax error counts, so that the interpreter reports it in its own words."""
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
