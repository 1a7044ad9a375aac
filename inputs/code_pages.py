"""Guessing the legacy code page of a text file that is not Unicode. Most bytes are valid in several."""

# ruff: noqa: RUF001

import re

_EAST_ASIAN = {
    "GBK": ("gb18030", rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
    "Big5": ("cp950", rb"[\xa1-\xc6]."),
    "Shift-JIS": ("cp932", rb"[\x81-\x83\x87-\x98]."),
    "EUC-KR": ("cp949", rb"[\xa1-\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]"),
}
"""For each code page: Python's codec, and a pattern for the bytes of its common characters."""

_TRADE_WORDS = {
    "GBK": "凸轮|齿轮|齿条|角度|转角|升程|位移|半径|行星|气门|毫米|进气|排气|槽轮|连杆",
    "Big5": "凸輪|齒輪|齒條|角度|轉角|升程|揚程|位移|半徑|行星|汽門|毫米|進氣|排氣|連桿",
    "Shift-JIS": "カム|ｶﾑ|歯車|ギア|ギヤ|角度|リフト|ﾘﾌﾄ|変位|半径|遊星|吸気|排気",
    "EUC-KR": "캠|기어|각도|리프트|변위|양정|반경|반지름|유성|흡기|배기",
    "Windows-1251": "(?i)угол|подъ[её]м|кулач|колес|шестерн|радиус|передач|вал|град",
}


def codec(encoding: str) -> str:
    return _EAST_ASIAN[encoding][0] if encoding in _EAST_ASIAN else encoding


def has_trade_words(sample: bytes) -> bool:
    """Whether the bytes decode cleanly in an East Asian code page and contain a cam or gear term."""
    texts = {name: sample.decode(codec(name), "replace") for name in _EAST_ASIAN}
    return any("\ufffd" not in text and re.search(_TRADE_WORDS[name], text) for name, text in texts.items())


def code_pages(sample: bytes) -> list[str]:
    """Return the likeliest code page, followed by any that are equally plausible.

    A code page is plausible if it decodes the bytes to common characters. Cam and gear terms break ties.
    """
    # Cyrillic words are made wholly of high bytes. Western ones have a few among plain letters.
    words = re.findall(rb"[A-Za-z\xc0-\xff]{2,}", sample)
    cyrillic = sum(1 if min(word) >= 0xC0 else -1 for word in words if not word.isascii())
    undefined_in_1252 = re.search(rb"[\x81\x8d\x8f\x90\x9d]", sample)
    european = "Windows-1251" if cyrillic > 0 or undefined_in_1252 else "Windows-1252"
    texts = {european: sample.decode(european, "replace")}
    for name in _EAST_ASIAN:
        if "\ufffd" not in (text := sample.decode(codec(name), "replace")):
            texts[name] = text
    known = {name: len(re.findall(_TRADE_WORDS.get(name, "(?!)"), text)) for name, text in texts.items()}
    if most := max(known.values()):
        return [name for name in texts if known[name] == most]
    plain = _is_european(texts.pop(european))
    # A lone character is as likely a sign and a letter, as in °C or µm.
    lone = not plain or european == "Windows-1251"
    suited = [
        name
        for name, text in texts.items()
        if _common_share(name, text) >= 0.75 and (lone or re.search("[^\0-\x7f]{2}", text))
    ]
    return [european] * plain + suited or [european, *texts]


def _common_share(name: str, text: str) -> float:
    signs = re.findall("[^\0-\x7f]", text)
    common = sum(
        bool(re.fullmatch(_EAST_ASIAN[name][1], each.encode(codec(name)), re.DOTALL)) for each in signs
    )
    return common / max(len(signs), 1)


def _is_european(text: str) -> bool:
    """Whether nearly all that is beyond ASCII is a Cyrillic word, a few accents or a usual sign."""
    runs = re.findall("[^\0-\x7f°±µ×§№²³·«»„“”‘’–—…€£©®\xa0]+", text)
    usual = "[А-ЯЁІЇЄ]+|[А-ЯЁІЇЄ]?[а-яёіїє]+|[À-Þß]{1,2}|[À-Þ]?[ß-ÿœšž]{1,3}|[ºª¼½¾]"
    odd = sum(not re.fullmatch(usual, run) for run in runs)
    return odd <= len(runs) / 5 and not re.search("[°±µ×§²³·«»£©®][^\0-\x7f\xa0]*[°±µ×§·£©®]", text)
