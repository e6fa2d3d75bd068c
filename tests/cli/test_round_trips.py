"""Every case through every format that is both read and written: the same results, or a refusal that names why."""

import json

import pytest

import kingpost
from kingpost.converters import registry, tasks
from kingpost.model.examples import example
from kingpost.model.features import Feature
from support import every_case, load_case, run

BOTH_WAYS = [each for each in registry.formats().values() if each.reader and each.model_writer]


@every_case
@pytest.mark.parametrize("chosen", BOTH_WAYS, ids=lambda each: each.name)
def test_the_same_results_or_a_named_refusal(case_file, chosen, tmp_path):
    given, written = tmp_path / "given.json", tmp_path / "written"
    given.write_text(json.dumps(load_case(case_file)["model"]))
    status, out, err = run("convert", given, "-o", written, "--to", chosen.name, "--units", "kN,m", "--verify")
    if status:
        assert status == 1
        assert not written.exists()
        assert any(f"cannot hold {feature.value}" in err for feature in Feature), err
    else:
        assert "verified" in out
        assert kingpost.read(written).origin.format == chosen.name


@pytest.mark.parametrize(("old", "new"), [(b'"Iz": 0.00008', b'"Iz": 0.0000800001'), (b'"w1": -12.0', b'"w1": 12.0')])
def test_verify_catches_a_faulty_writer(old, new, tmp_path, monkeypatch):
    kingpost.write(example("plane_frame"), tmp_path / "given.json")
    sound = tasks.render
    monkeypatch.setattr(tasks, "render", lambda *arguments: sound(*arguments).replace(old, new))
    status, _, err = run("convert", tmp_path / "given.json", "-o", tmp_path / "out.json", "--verify")
    assert status == 1
    assert "verification failed: the largest difference is" in err
    assert not (tmp_path / "out.json").exists()


def test_allow_loss_names_what_is_lost_and_verify_then_fails(tmp_path):
    model = example("plane_truss")
    words = ["convert", tmp_path / "given.json", "-o", tmp_path / "out.aatd"]
    model.add_settlement(3, uy=-0.01, case="dead")
    kingpost.write(model, tmp_path / "given.json")
    assert "cannot hold settlements (load case dead)" in run(*words).err
    status, _, err = run(*words, "--allow-loss")
    assert status == 0
    assert "warning: the aatd format cannot hold settlements" in err
    assert "verification failed" in run(*words, "--allow-loss", "--verify").err
