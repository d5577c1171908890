"""Which legacy code page a text is in.

Shop data has a few accented names among many numbers, too little for a statistical detector. So each code page is
judged by the share of those words that it turns into words of one of its languages.
"""

import re

from flexshop_gui.shop.faults import InputError

_CYRILLIC = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
_WESTERN = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1251": (_CYRILLIC + "ё", _CYRILLIC + "ґєії", _CYRILLIC + "ђјљњћџ"),
    "cp1254": ("çğıİöşüâ",),
    "cp1253": ("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
"""In the order of preference."""
_EAST_ASIAN = ["cp932", "gb18030", "cp949", "cp950"]
CODE_PAGES = (*_ALPHABETS, *_EAST_ASIAN)

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_BYTE_PAIR = re.compile(rb"(?:[\x80-\xff].){2}")
_SIGN = re.compile("[\xa0–—’°×€§®©™±·№]|^[£½¼¾]$|^µ(?=.?$)|^[‘‚“„«»]|[‘“”«»…]$|(?<=m)[²³]$")
_MOST_LINES = 2000
_CONVINCING, _ACCEPTABLE = 0.9, 0.3


def likeliest_code_page(data: bytes) -> str:
    """Raises InputError where none makes sense of it."""
    lines = [line[:5000] for line in data[: 8 * 1024**2].splitlines() if not line.isascii()][:_MOST_LINES]
    words = list(dict.fromkeys(w for line in lines for w in _WORD.findall(line) if not w.isascii()))[:_MOST_LINES]
    shares = {page: _plausible_share(words, page) for page in _ALPHABETS}
    best = max(shares, key=shares.__getitem__)
    has_byte_pairs = 2 * sum(bool(_BYTE_PAIR.search(word)) for word in words) > len(words)
    if shares[best] < _CONVINCING and has_byte_pairs and (page := _east_asian_page(b"\n".join(lines))):
        return page
    if shares[best] < _ACCEPTABLE:
        raise InputError(
            "The file's letters are in an encoding that cannot be told with confidence."
            " Save it as UTF-8 (in Excel: “CSV UTF-8”), or for a spreadsheet name its code page (--encoding)."
        )
    return best


def _east_asian_page(data: bytes) -> str | None:
    # Korean and Chinese share their bytes, but Chinese soon uses some that are no Korean syllable.
    if (korean := _letters(data, "euc-kr")) and len(korean) > 5 and all("가" <= letter <= "힣" for letter in korean):
        return "cp949"
    if _letters(data, "gb2312"):
        return "gb18030"
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    match = from_bytes(data, cp_isolation=_EAST_ASIAN).best()
    return match.encoding if match else None


def _letters(data: bytes, page: str) -> set[str]:
    try:
        return {letter for letter in data.decode(page) if letter.isalpha() and not letter.isascii()}
    except UnicodeDecodeError:
        return set()


def _plausible_share(words: list[bytes], page: str) -> float:
    try:
        parts = [_SIGN.split(word.decode(page)) for word in words]
    except UnicodeDecodeError:
        return -1.0
    alphabets = [set(alphabet + alphabet.upper()) for alphabet in _ALPHABETS[page]]
    return sum(any(_is_word(word, alphabet) for alphabet in alphabets) for word in parts) / max(1, len(words))


def _is_word(parts: list[str], alphabet: set[str]) -> bool:
    """`parts` is a word, split at signs such as dashes."""
    if len(parts) > 3:
        return False
    is_latin = "а" not in alphabet and "α" not in alphabet
    for part in parts:
        foreign = [letter for letter in part if not letter.isascii()]
        if not foreign:
            continue
        is_mixed = len(foreign) < len(part)
        has_usual_case = part[1:] == part[1:].lower() or part.replace("ß", "").isupper()
        if not (alphabet.issuperset(foreign) and has_usual_case and (len(part) < 2 or is_mixed == is_latin)):
            return False
    return True
