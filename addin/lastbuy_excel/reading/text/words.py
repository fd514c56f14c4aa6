"""Splitting a text into words, so that case, accents and punctuation do not count."""

import re
import unicodedata
from functools import lru_cache

_SYMBOLS = str.maketrans(
    {"\xd7": " x ", "%": " % ", "/": " per ", "€": " eur ", "$": " usd ", "£": " gbp "}
)
_SHORTHAND = (
    (re.compile(r"\*(?= ?1[.,]?000)"), " x "),
    (re.compile(r"\bper cent\b"), " % "),
    (re.compile(r"\beuro['\u2019]s\b"), "euros"),
    (re.compile(r"\bp(?:\.| per )(?:[aj]|jr)\b\.?"), " per year "),
    (re.compile(r"\bp per (?:m|mnd)\b"), " per month "),
    (
        re.compile(r"^\s*(?:jaar|annual[\W_]+)(verbruik|vraag|demand|usage|failures)\b"),
        r"\1 per year",
    ),
)


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Return the words in lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.translate(_SYMBOLS)).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    for short, full in _SHORTHAND:
        plain = short.sub(full, plain)
    return tuple(re.findall(r"%|[^\W_]+", plain))
