import json

import jsonschema
import pytest

import kingpost
from kingpost.formats.json.documents import ModelDocument, ResultsDocument, schema
from kingpost.model.kinds import KINDS
from support import ROOT, assert_matches, every_case, load_case, run
from support.mutation import assert_survives_damage
from support.structures import random_model

SCHEMAS = {name: load_case(ROOT / "docs" / "schema" / f"{name}.schema.json") for name in ("model", "results")}
PORTAL = """{
  "format": "kingpost-model", "version": 1, "kind": "plane_frame",
  "materials": [{"id": "steel", "E": 2.1e8}],
  "sections": [{"id": "col", "A": 0.01, "Iz": 2e-4}],
  "nodes": [{"id": "1", "x": 0, "y": 0}, {"id": "2", "x": 0, "y": 4}],
  "members": [{"id": "1", "i": "1", "j": "2", "material": "steel", "section": "col"}],
  "supports": [{"node": "1", "fixed": ["ux", "uy", "rz"]}],
  "load_cases": [{"id": "wind", "nodal": [{"node": "2", "fx": 10}],
    "member": [{"member": "1", "type": "point", "dir": "y", "value": 0, "a": 1}]}]
}"""


@pytest.mark.parametrize(("name", "document"), [("model", ModelDocument), ("results", ResultsDocument)])
def test_the_published_schemas_have_every_key(name, document):
    def keys(schema):
        return {title: (list(each["properties"]), each["required"]) for title, each in schema["$defs"].items()}

    assert keys(SCHEMAS[name]) == keys(schema(document))


@every_case
def test_the_results_document_holds_the_expected_values_and_reads_back(case_file, tmp_path):
    case, given, written = load_case(case_file), tmp_path / "model.json", tmp_path / "results.json"
    given.write_text(json.dumps(case["model"]))
    assert run("solve", given, "-o", written).status == 0
    document = load_case(written)
    assert_matches(document["cases"], case["expected"], case["tolerance"])
    assert kingpost.read(written) == kingpost.read(given)


@pytest.mark.parametrize("kind", KINDS)
def test_documents_keep_every_field_and_follow_their_schemas(kind, tmp_path):
    model = random_model(kind, 3)
    for name, subject in (("model", model), ("results", kingpost.solve(model))):
        kingpost.write(subject, tmp_path / "out.json")
        jsonschema.validate(load_case(tmp_path / "out.json"), SCHEMAS[name])
        assert kingpost.read(tmp_path / "out.json") == model.checked_copy()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"Iz"', '"IZ"', ["m.json:4:41-50", "unknown key 'IZ' in sections[0]", "did you mean 'Iz'"]),
        ('"supports"', '"suports"', ["m.json:7:3", "did you mean 'supports'"]),
        ('"fx": 10', '"fx": "10"', ["m.json:8", "must be a number"]),
        ('"fx": 10', '"fx": NaN', ["m.json:8:43", "fx is nan"]),
        ('"fx": 10', '"fx": 1e999', ["fx is inf"]),
        ('"fx": 10', '"fx": 10, "fx": 5', ["'fx' is given twice"]),
        ('"fx": 10', '"fx": 10,', ["m.json:8", "not valid JSON"]),
        ('"rz"', '"mz"', ['cannot be "mz"']),
        ('{\n  "format"', '// mine\n{\n  "format"', ["m.json:1:1", "allows no comment"]),
        ('"point"', '"piont"', ["did you mean 'point'"]),
        ('"j": "2"', '"j": "3"', ["m.json:6:15", "runs to node 3"]),
        ('"version": 1', '"version": 2', ["install a newer kingpost"]),
        (', "kind": "plane_frame"', "", ["lacks the key 'kind'"]),
        ('"steel", "E"', '"\\ud800", "E"', ["half of a character"]),
    ],
)
def test_a_fault_is_shown_in_its_place(old, new, words, tmp_path):
    (tmp_path / "m.json").write_text(PORTAL.replace(old, new))
    status, out, err = run("solve", tmp_path / "m.json")
    assert (status, out) == (1, "")
    for each in words:
        assert each in err


def test_all_unknown_keys_are_listed_at_once(tmp_path):
    (tmp_path / "m.json").write_text(PORTAL.replace('"x"', '"X"').replace('"E"', '"e"'))
    assert run("check", tmp_path / "m.json").err.count("unknown key") == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_as_windows_saves_it_and_with_whole_numbers_for_ids(encoding, tmp_path):
    (tmp_path / "m.json").write_text(PORTAL.replace("wind", "año").replace('"2"', "2"), encoding, newline="\r\n")
    case = kingpost.solve(kingpost.read(tmp_path / "m.json"))["año"]
    assert case.displacement(2)["ux"] == pytest.approx(10 * 4**3 / (3 * 2.1e8 * 2e-4))


def test_a_guessed_code_page_is_said_and_a_stray_byte_spoils_nothing_else(tmp_path):
    path = tmp_path / "m.json"
    path.write_bytes(PORTAL.replace("wind", "ветер").encode("cp1251"))
    assert "--encoding" in run("solve", path).err
    assert kingpost.read(path, encoding="cp1251").load_cases[0].id == "ветер"
    path.write_bytes(PORTAL.replace("wind", "ñandú árbol según?").encode().replace(b"?", b"\xe9"))
    assert kingpost.read(path).load_cases[0].id == "ñandú árbol segúné"


def test_deep_nesting_is_refused(tmp_path):
    (tmp_path / "m.json").write_text('{"kind": ' + "[" * 100_000 + "]" * 100_000 + "}")
    assert "--limit nesting=" in run("solve", tmp_path / "m.json").err
    assert "nested too deeply" in run("solve", tmp_path / "m.json", "--limit", "nesting=1e6").err


@pytest.mark.parametrize("kind", ["plane_frame", "space_truss"])
def test_damage_never_gives_a_traceback(kind, tmp_path):
    kingpost.write(random_model(kind, 1), tmp_path / "m.json")
    assert_survives_damage((tmp_path / "m.json").read_bytes(), tmp_path / "damaged.json")
