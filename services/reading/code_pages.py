"""Which legacy code page a text is in, judged by the letters that each would make of it."""

import re

from charset_normalizer import from_bytes

_WESTERN = "éèêàâçôîñáíóúãõüöäßåøæ°²³µ£€–—’“”±·\xa0"
_CYRILLIC = "оеаинтсрвлкмдпуі"
# Each with its commonest letters. On a tie, the first wins.
_PAGES = {
    "cp1252": _WESTERN,
    "cp1251": _CYRILLIC,
    "cp1250": "áéíóúýčďěňřšťůžąćęłńśźżőűăşţ",
    "cp1254": "çğıöşü",
    "cp1253": "αοετινσςρπκμάέίόή",
    "koi8-r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp850": _WESTERN[:20],
    "mac-roman": _WESTERN[:20],
    "cp1256": "اليمنوتربةسد",
    "cp874": "านรอกเงมยลวัี่้ป",
}
_LATIN = ("cp1252", "cp1250", "cp1254", "cp850", "mac-roman")
_EASTERN = ["cp932", "gb18030", "big5", "cp949"]


def legacy_encoding(content: bytes) -> str:
    """Digits are the same in all of them, so only names can suffer from a wrong one."""
    words = [w for w in re.findall(rb"[A-Za-z\x80-\xff]+", content[:200_000]) if not w.isascii()]
    words = list(dict.fromkeys(words))[:300]
    # Accents stand among plain letters, and other alphabets fill whole words.
    whole = sum(len(word) for word in words if re.fullmatch(rb"[\x80-\xff]{3,}", word))
    is_latin = 2 * whole <= sum(map(len, words))

    def merit(page: str) -> float:
        texts = [word.decode(page, errors="replace") for word in words]
        letters = [c for text in texts for c in text if not c.isascii()]
        usual = sum(c in _PAGES[page] or c.lower() in _PAGES[page] for c in letters) / len(letters)
        return usual - sum(
            bool(text[1:].lower() != text[1:] != text.upper()[1:])
            or (text[0].islower() and text[1:].isupper())
            for text in texts
        ) / len(texts)

    if not words:
        return "cp1252"
    best = max((page for page in _PAGES if (page in _LATIN) == is_latin), key=merit)
    if (
        merit(best) < 0.55
        and (found := from_bytes(content, cp_isolation=_EASTERN).best())
        and not (is_latin and max(map(len, re.findall(rb"[\x80-\xff]+", b" ".join(words)))) < 3)
    ):
        return found.encoding
    return best
