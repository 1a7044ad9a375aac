"""What the heading of a column says: what the column holds, and in which unit."""

import re
from dataclasses import dataclass, replace

from .cells import is_unit


@dataclass(frozen=True)
class Role:
    """A column that a design needs, such as the angle or the lift.

    Attributes:
        words: Names that identify it anywhere in a heading, separated by spaces.
        letters: Short names that identify it only if they are the whole heading.
        unit: The unit that its values are converted to.
        scale: The value of the key NAME_scale, which replaces the conversion from the file's unit.
    """

    name: str
    words: str
    letters: str = ""
    unit: str = "deg"
    scale: float | None = None
    scalable: bool = False
    optional: bool = False

    def measured_in(self, unit: str) -> "Role":
        return replace(self, unit=unit)


ANGLE = Role(
    "angle",
    "angle theta phi degree degrees crank rotation winkel nockenwinkel drehwinkel kurbelwinkel "
    "ángulo angulo angolo угол 角度 转角 轉角 回転角 "
    "凸轮转角 凸輪轉角 凸轮角度 凸輪角度 カム角 カム角度 각도 회전각 "
    "曲轴转角 曲軸轉角 クランク角 クランク角度",
    "x t a ang cam ca master alpha fi φ θ α ф",  # noqa: RUF001
)
LIFT = Role(
    "lift",
    "lift displacement rise stroke travel height hub ventilhub weg levée levee alzada alzata "
    "подъем перемещение ход высота 升程 位移 揚程 リフト リフト量 変位 리프트 변위 양정",
    "y s h z disp pos position follower slave psi ψ",
)
X = Role("x", "x х")  # noqa: RUF001
Y = Role("y", "y у")  # noqa: RUF001
RADIUS = Role("radius", "radius rayon radio raggio радиус 半径 半徑 반경 반지름", "r rho ρ")  # noqa: RUF001

_RATES = "velocity vel speed acceleration accel acc jerk geschwindigkeit beschleunigung скорость ускорение"
_RATES += " 速度 加速度 속도 가속도"
_ASIDES = "pressure curvature error deviation tolerance time zeit давления кривизны время"
_OTHERS = frozenset(f"{_RATES} {_ASIDES}".split())
_COUNTERS = frozenset("n no nr num number index idx i id row point pt номер п".split())  # noqa: SIM905
_CRANK = re.compile(r"(?i)crank|kurbel|коленч|曲轴|曲軸|クランク|크랭크|(?<![^\W_])(?:kw|cad?|пкв)(?![^\W_])")
_WORDS = re.compile(r"[^\W\d_º]+|[°º\"″”]|\d+")
_FACTOR = re.compile(r"%|\d[.,/]\d|(?<![^\W_])[x×*] ?\d|10[0^-]|\de-?\d")  # noqa: RUF001


@dataclass(frozen=True)
class Heading:
    """`unit` is "" where none is named. One that is not simple, such as 0.001 in, is kept as it stands."""

    text: str = ""
    words: tuple[str, ...] = ()
    unit: str = ""

    @classmethod
    def of(cls, text: str) -> "Heading":
        spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200])
        words = _WORDS.findall(spaced.lower().replace("ё", "е"))  # noqa: RUF001
        bracketed = re.findall(r"[(\[]\s*(\w+)\.?\s*[)\]]", text[:200].lower())
        # "in" and "m" are also a word and a label, unless they stand last or in brackets.
        units = [w for w in words if is_unit(w) and (w not in ("in", "m") or w in (words[-1], *bracketed))]
        if len(units) > 1 and "in" in units:
            units.remove("in")
        named = tuple(word for word in words if word not in units and not (units and word == "in"))
        unit = units[-1] if units else ""
        rate = unit and re.search(rf"{re.escape(units[0])}(?:/|[ _]per[ _])", text.lower())
        if rate or "%" in text or (_FACTOR.search(text) and (unit or re.search(r"[(\[]", text))):
            unit = text
        return cls(text, named, unit)

    def rank(self, role: Role) -> int:
        """How surely the heading names the role, from 0 for not at all to 3."""
        name, words = " ".join(self.words), role.words.split()
        if name in words or name.removeprefix("cam ") in words:
            return 3
        if self.is_aside:
            return 0
        return 2 if set(self.words) & set(words) else int(name in role.letters.split())

    @property
    def is_aside(self) -> bool:
        """Whether it names something that is never read, such as a velocity."""
        return not _OTHERS.isdisjoint(self.words)

    @property
    def is_counter(self) -> bool:
        return _COUNTERS.issuperset(self.words) and not self.unit

    @property
    def is_crank(self) -> bool:
        return bool(_CRANK.search(self.text))
