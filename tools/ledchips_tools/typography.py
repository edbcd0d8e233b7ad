"""Finds what a web page or a word processor puts into code. MicroPython would take each for part of a name."""

import re

_KINDS = {
    "“”„‟«»″＂": 'a curly quote ({}): type " in its place',
    "‘’‚‛′´": "a curly quote ({}): type ' in its place",
    "\u00a0\u2007\u202f": "a non-breaking space: type a plain space in its place",
    "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u3000": "an odd space: type a plain one in its place",
    "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff": "an invisible character: type the line again",
    "‐‑–—−": "a dash ({}): type - in its place",
}
_ADVICE = {character: advice.format(character) for characters, advice in _KINDS.items() for character in characters}
_STRAY = f"(?P<stray>[{''.join(_ADVICE)}])"
_COMMENT = r"#[^\r\n]*"
_LONG_STRING = r"""(?P<long>'{3}|"{3})(?:\\.|[^\\])*?(?P=long)"""
_STRING = r"""(?P<quote>['"])(?:\\\r\n|\\.|[^\\\r\n])*?(?P=quote)"""
_TOKEN = re.compile("|".join((_COMMENT, _LONG_STRING, _STRING, _STRAY)), re.DOTALL)


def mistake(source: str) -> str | None:
    """Where the first such character is, outside strings and comments, and what to do about it."""
    for token in _TOKEN.finditer(source):
        if token["stray"]:
            lines = re.split(r"\r\n?|\n", source[: token.start()])
            return f"line {len(lines)}: column {len(lines[-1]) + 1} has {_ADVICE[token['stray']]}."
    return None
