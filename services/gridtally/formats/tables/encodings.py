"""Finds a text file's encoding. A code page is taken only where no other gives likely text."""

import codecs
import re

from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_LINE_END = re.compile(r"\r\n|\r|\n")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_LATIN = "A-Za-zÀ-ÖØ-öø-ÿŠŒŽšœž"
_SIGNS = "€£§°µ²³±·«»„“”‘’–—…©®™\xa0"
_WESTERN_WORD = re.compile(f"[{_SIGNS}]*(?:[{_LATIN}]+(?:[’´–—\xa0€][{_LATIN}]+)*[{_SIGNS}]*)?")
_UNLIKELY_IN_THE_WEST = re.compile(r"[À-ÿ]{4}|^[À-ÿ]{2,}$|[ÂÃ][^\x00-\x7f]|[a-z][À-Þ]|^[^A-Za-z]{3,}$")
# A few Chinese characters are also good Korean or Russian bytes. These, of the trade and the map, tip it.
_TRADE_CHARACTERS = frozenset(
    "电力能源风光伏火水核储热煤气厂场站网机组公司集团用户发售购供负荷功率量价表计时间日期点值数据单位名称编号"
    "区域省市城县东西南北中华国大唐新山河江湖海上下京天津广州深圳苏浙川一二三工商业居民有无正反向总备注开始结束"
)


def find_encoding(data: bytes, given: str | None, file: object) -> tuple[str, list[str]]:
    """An encoding in which all of `data` can be decoded, and notices."""
    if marked := _marked_encoding(data):
        return _checked(data, marked, file), []
    if _decoded(data, "utf-8") is not None:
        overruled = given and not data.isascii() and not codecs.lookup(given).name.startswith("utf-8")
        return "utf-8", [f"{file}: is valid UTF-8, and is read as that, not as {given}"] if overruled else []
    if given:
        return _checked(data, given, file), []

    words = [word for word in dict.fromkeys(_WORD.findall(data)) if not word.isascii()]
    western, chinese = _is_western(words), _is_chinese(data)
    if chinese and _has_trade_words(data):
        encoding = "gb18030"
    # The ß of Größe happens to complete a Chinese character.
    elif western and (not chinese or all(b"\xdf" in word for word in words)):
        encoding = "windows-1252"
    elif chinese and not western and not _is_korean_or_cyrillic(words):
        encoding = "gb18030"
    else:
        cause = (
            "the text is not UTF-8, and its code page is not certain; save it as UTF-8, "
            "or name the code page with --encoding, such as windows-1252 or gb18030"
        )
        raise InputError(cause, file, *_first_fault(data, "utf-8"))
    example = quoted(words[0].decode(encoding, "replace"))
    return encoding, [f"{file}: read as {encoding}, as in {example}; if that is wrong, give --encoding"]


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except ValueError:
        return None


def _checked(data: bytes, encoding: str, file: object) -> str:
    if _decoded(data, encoding) is None:
        cause = f"the text is not valid {encoding.removesuffix('-sig')}; save the file again as UTF-8"
        raise InputError(cause, file, *_first_fault(data, encoding))
    return encoding


def _first_fault(data: bytes, encoding: str) -> tuple[int | None, int | None]:
    """The line and the character at which decoding fails."""
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        lines = _LINE_END.split(_decoded(error.object[: error.start], encoding) or "")
        return len(lines), len(lines[-1]) + 1
    except ValueError:
        pass
    return None, None


def _is_western(words: list[bytes]) -> bool:
    texts = (word.decode("windows-1252", "replace") for word in words)
    return all(_WESTERN_WORD.fullmatch(text) and not _UNLIKELY_IN_THE_WEST.search(text) for text in texts)


def _is_chinese(data: bytes) -> bool:
    """Nearly any bytes are valid GB18030, but real text keeps mostly to the characters of GB2312."""
    characters = [character for character in set(_decoded(data, "gb18030") or "") if not character.isascii()]
    common = sum(bool(character.encode("gb2312", "ignore")) for character in characters)
    return bool(characters) and 10 * common >= 9 * len(characters)


def _has_trade_words(data: bytes) -> bool:
    characters = {character for character in data.decode("gb18030") if not character.isascii()}
    known = len(characters & _TRADE_CHARACTERS)
    return known >= 2 and 2 * known >= len(characters)


def _is_korean_or_cyrillic(words: list[bytes]) -> bool:
    korean = (word.decode("cp949", "replace") for word in words)
    cyrillic = (word.decode("cp1251", "replace") for word in words)
    return all(re.fullmatch("[A-Za-z가-힣]+", text) for text in korean) or all(
        re.fullmatch("[A-Za-z]*[А-ЯЁ]*[а-яё]*[A-Za-z]*", text) for text in cyrillic
    )
