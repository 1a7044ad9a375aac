"""Tables pasted from programs, and files in East Asian code pages."""

# ruff: noqa: RUF001
import json
import pprint
import warnings
from types import SimpleNamespace

import numpy as np
import pytest

from camcog.inputs.design_file import read_design
from camcog.inputs.errors import InputError
from camcog.inputs.tables import headings, read_table

ROWS = [[0, 0], [10, 0.125], [20, 1.5], [30, -5.5], [40, 2], [50, 0.75]]


def body(form, joint="\n", rows=ROWS):
    return joint.join(form % tuple(row) for row in rows)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "t.txt").write_bytes(text.encode(encoding))
        keys = SimpleNamespace(file=path, columns=None, decimal=None, worksheet=None)
        return read_table(keys, (headings.ANGLE, headings.LIFT.measured_in("mm")))[0]

    return read


@pytest.mark.parametrize(
    "text",
    [
        body("(%g %g)"),
        body("[%g, %g],"),
        body("{%g,%g},  // a remark (1, 2)"),
        body("(%g; %g)").replace(".", ","),
        body("（%g，%g）"),
        "Angle (deg), Lift (mm)\n" + body("(%g, %g)"),
        str(ROWS),
        str([["angle", "lift"], *ROWS]).replace("'", '"'),
        "lift = " + pprint.pformat([tuple(row) for row in ROWS], width=20),
        "lift = [  # mm\n" + body("    (%g, %g),") + "\n]\n",
        "[" + body("(np.float64(%g), np.float64(%g))", ", ") + "]",
        json.dumps(ROWS, indent=2),
        str(np.array(ROWS)),
        repr(np.array(ROWS, dtype="float32")),
        "double lift[6][2] = {\n" + body("  {%g, %g},") + "\n};",
        "A = [" + body("%g %g", "; ") + "];",
        "% cam\nA = [ ...\n" + body("%g, %g; ...") + "\n];",
        "A = [\n" + body("%g\t%g") + "\n];",
        "; cam\n(setq pts '(" + body("(%g %g)", " ; note\n") + "))",
        "(setq pts\n  '(" + body("(%g . %g)", " ") + ")\n)",
        "(list " + body("(list %g %g)") + ")",
        "(2024 5)\n" + body("%g,%g"),
    ],
)
def test_rows_in_brackets(text, read):
    assert read(text).values.tolist() == ROWS


def test_a_list_on_one_line_may_be_long(read):
    rows = [[n / 10, n % 7 / 8] for n in range(3600)]
    assert read(str(rows)).values.tolist() == rows


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("x = [\n" + body("[%g, %g],").replace("1.5", "1.x5") + "\n]", 4),
        (body("(%g %g)", "\n\n").replace("20 1.5", "20"), 5),
        ("[\n" + body("[%g, %g],").replace("[20, 1.5]", "...") + "]", 4),
        (body("%g,%g").replace("-5.5", "(5.5)"), 4),
        (f"\nangle = {list(range(0, 360, 10))}\nlift = {[0.5] * 36}", 2),
        ("a = [0, 10, 20,\n30, 40, 50]\ns = [60, 61, 62,\n63, 64, 65]", 1),
    ],
)
def test_an_error_in_brackets_names_its_line(text, line, read):
    with pytest.raises(InputError, match=f"line {line}:"):
        read(text)


@pytest.mark.parametrize(
    ("encoding", "lift", "angle"),
    [
        ("gbk", "升程（微米）", "凸轮转角（度）"),
        ("big5", "揚程(um)", "角度"),
        ("shift_jis", "リフト量[μm]", "カム角度[°]"),
        ("euc_kr", "변위(um)", "각도(도)"),
    ],
)
def test_east_asian_headings_name_the_columns(encoding, lift, angle, read):
    table = read(f"{lift},{angle}\n" + body("%g,%g", rows=[(1000 * s, a) for a, s in ROWS]), encoding)
    assert table.values.tolist() == ROWS and not table.doubts


def test_headings_in_a_doubtful_encoding_warn(read):
    (doubt,) = read("가나,다라\n" + body("%g,%g"), "euc_kr").doubts
    assert "EUC-KR" in doubt and "UTF-8" in doubt


NAMES = {
    "gbk": ["进气凸轮", "小齿轮", "包装机送料", "测试零件", "主动轮", "轴", "一号样品"],
    "big5": ["進氣凸輪", "小齒輪", "包裝機送料", "測試零件", "許功蓋"],
    "shift_jis": ["吸気カム", "平歯車", "ソレノイド表示", "試作品", "ｶﾑ"],
    "euc_kr": ["흡기 캠", "평기어", "포장 기계", "시험 부품"],
    "cp1251": ["Кулачок", "ВТУЛКА", "Деталь №5", "ось", "Привод ГРМ"],
    "cp1252": ["Größe", "20°C", "5 µm", "Öl", "Came d'été", "Ø50 ±0,1", "Peça nº 2", "Äußere"],
}


@pytest.mark.parametrize(("encoding", "name"), [(each, name) for each in NAMES for name in NAMES[each]])
def test_a_name_is_right_or_the_doubt_is_told(encoding, name, tmp_path):
    (path := tmp_path / "d.toml").write_bytes(f'name = "{name}"'.encode(encoding))
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        right = read_design(path)["name"] == name
    assert right or told
    if name == NAMES[encoding][0] or encoding == "cp1252":
        assert right and not told


def test_the_command_tells_the_doubt_in_plain_words(command, tmp_path):
    design = 'kind = "gear"\nmodule = 2\nteeth = 20\nwidth = 5\n'
    (tmp_path / "d.toml").write_bytes(f'{design}name = "시험 부품"'.encode("euc_kr"))
    status, _, errors = command("check", "d.toml")
    assert status == 0 and errors.startswith("camcog: warning: d.toml is read as") and "EUC-KR" in errors
    (tmp_path / "d.toml").write_bytes(f"{design}# 시험 부품".encode("euc_kr"))
    assert command("check", "d.toml")[2] == ""
