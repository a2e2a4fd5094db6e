import codecs
import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import papercut_lab as pl
from brute_force.cutting import random_problem

SAVED = Path(__file__).parents[1] / "saved"
DOOR = {
    "format": 1,
    "kind": "cutting",
    "items": [{"name": "porta à direita", "length": 40.5, "demand": 2}],
    "stock": [{"length": 100}],
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="order.json"):
        text = json.dumps(content) if isinstance(content, dict) else content
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return pl.read(tmp_path / name)

    return read


def test_problems_and_results_come_back_as_they_were_saved(tmp_path):
    path = tmp_path / "saved.json"
    awkward = pl.CuttingStock(
        items=[pl.Item(name='"é"\n<b>', length="1/3"), pl.Item(length="0.1234567890123456")],
        stock=[pl.Stock(length=1)],
    )
    for problem in [awkward, *map(random_problem, range(30))]:
        pl.write(problem, path)
        assert pl.read(path) == problem
        result = pl.solve(problem)
        pl.write(result, path)
        again = pl.read(path)
        for field in ("problem", "plan", "status", "objective", "bound", "method", "message"):
            assert getattr(again, field) == getattr(result, field)


def test_a_result_saved_in_format_1_opens_whole():
    result = pl.read(SAVED / "cutting-result-1.json")
    assert (result.status, result.objective, result.problem.kerf) == (
        "optimal",
        8.2,
        Fraction(1, 8),
    )
    assert pl.check(result.problem, result.plan).cost == 8.2


@pytest.mark.parametrize(
    ("change", "text"),
    [
        (lambda saved: saved["plan"]["cuts"].pop(), "plan: The plan cuts"),
        (lambda saved: saved.update(objective=8), "the plan costs 8.2"),
        (lambda saved: saved.update(bound=8), "status: 'optimal' does not agree"),
    ],
)
def test_a_saved_result_is_checked_again(read, change, text):
    saved = json.loads((SAVED / "cutting-result-1.json").read_text(encoding="utf-8"))
    change(saved)
    with pytest.raises(pl.InputError, match=text):
        read(saved)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends(read, encoding, ending):
    text = json.dumps(DOOR, ensure_ascii=False, indent=1).replace("\n", ending)
    assert read(text.encode(encoding)).items[0].name == "porta à direita"
    instance = read(f"2{ending}100 {ending}{ending} 40\t3{ending}30  1".encode(encoding), "a.txt")
    assert [(item.length, item.demand) for item in instance.items] == [(40, 3), (30, 1)]


def test_a_legacy_code_page_is_read_with_a_warning(read):
    with pytest.warns(UserWarning, match="order.json is not UTF-8, and was read as Windows-1252"):
        problem = read(json.dumps(DOOR, ensure_ascii=False).encode("cp1252"))
    assert problem.items[0].name == "porta à direita"


def test_a_bpplib_file_counts_bars_and_may_list_pieces_singly(read):
    assert pl.solve(read("3\n100\n60\n60\n40\n", "a.txt")).objective == 2


def with_item(**fields):
    return DOOR | {"items": [DOOR["items"][0] | fields]}


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (DOOR | {"kerff": 1}, "unknown field 'kerff'. Did you mean 'kerf'?"),
        (with_item(demmand=1), "items, entry 1 ('porta à direita'): unknown field 'demmand'"),
        (with_item(length=-4), "entry 1 ('porta à direita'), length: must be more than 0, not -4."),
        (with_item(length="40,5"), "write decimals with a point"),
        (with_item(length=float("nan")), "length: must be a number"),
        (with_item(length="1/0"), "length: must be a number"),
        (with_item(length="1e-30"), "too many digits"),
        (with_item(demand=2.5), "demand: must be a whole number, not 2.5."),
        (with_item(demand=True), "demand: must be a number"),
        (with_item(demand=10**16), "demand: must be at most"),
        (with_item(name="\x1b[2J"), "control characters"),
        (DOOR | {"items": []}, "items: must have at least one entry."),
        (DOOR | {"items": DOOR["items"] * 2}, "'porta à direita' is used 2 times"),
        (DOOR | {"stock": [{"length": 9, "cost": 1}, {"length": 8}]}, "'S2' has no cost"),
        (DOOR | {"stock": [{}]}, "stock, entry 1, length: is missing."),
        (DOOR | {"kind": "cuting"}, "Did you mean 'cutting'?"),
        (DOOR | {"format": 2}, "reads format 1, not 2"),
        ('{"kerf": 1,\n "kerf": 2}', "'kerf' is given twice"),
        ('{"kerf": 1,\nkerf}', "line 2, column 1: not valid JSON"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
        ("[]", "expected a JSON object"),
        (" ", "the file is empty"),
        (b"PK\3\4\0\0", "not a text file"),
        ('{"é": "'.encode() + b'\xeb"}', "Save it as UTF-8"),
        (codecs.BOM_UTF8 + b"\xff", "Save it as UTF-8"),
    ],
)
def test_a_bad_problem_file_names_the_file_and_the_field(read, content, text):
    with pytest.raises(pl.InputError) as caught:
        read(content)
    assert "order.json: " in str(caught.value) and text in str(caught.value)


def test_all_faults_are_reported_at_once(read):
    with pytest.raises(pl.InputError) as caught:
        read("4\n100\n40 2\nten 1\n30\n", "a.txt")
    assert [line.split("a.txt: ")[1] for line in str(caught.value).splitlines()] == [
        "line 1: it announces 4 items, but 3 follow.",
        "line 4: length: must be a number, not 'ten'.",
        "line 5: expected a length and a demand, but found '30'.",
    ]


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@settings(suppress_health_check=list(HealthCheck), max_examples=300)
@given(
    st.sampled_from(
        ["format", "kind", "items", "stock", "kerf", "plan", "name", "length", "demand"]
    ),
    ANYTHING,
)
def test_any_value_in_any_field_gives_a_problem_or_a_clear_error(read, field, value):
    document = with_item(**{field: value}) if field in DOOR["items"][0] else DOOR | {field: value}
    try:
        assert isinstance(read(document), pl.CuttingStock)
    except pl.InputError as error:
        assert "order.json: " in str(error)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "plan.json"
    path.write_text("old")

    def full_disk(self, data):
        self.write_text(data[:5].decode())
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(pl.InputError, match="No space left"):
        pl.write(pl.example("cutting"), path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]
