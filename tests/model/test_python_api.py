import pickle

import numpy as np
import pytest

import kingpost
from kingpost.model.examples import example
from kingpost.model.kinds import KINDS
from support import SAMPLES


@pytest.mark.parametrize("kind", KINDS)
def test_each_example_is_sound(kind):
    assert not kingpost.solve(example(kind)).diagnostics


def test_results_by_id_and_as_arrays():
    results = kingpost.solve(example("plane_truss"))
    dead = results["dead"]
    assert pytest.approx([20, 20, -25, -25, 10]) == dead.N
    assert (dead.member(3).N, dead.member("3").stress, dead.member(3).strain) == pytest.approx(
        (-25, -12500, -12500 / 2.1e8)
    )
    assert dead.reaction(3) == pytest.approx({"fx": 0, "fy": 15})
    assert [case.id for case in results] == ["dead", "wind", "ULS"]
    with pytest.raises(KeyError, match="did you mean 'dead'"):
        results["Dead"]


def test_reprs_say_what_matters():
    results = kingpost.solve(example("plane_truss"))
    assert (
        repr(results.model)
        == "<Model 'King-post truss': plane_truss, 4 nodes, 5 members, 2 supports, 2 load cases, 1 combination>"
    )
    assert "'dead', 'wind' and 'ULS'" in repr(results)
    assert "N 25" in repr(results["dead"])
    assert repr(results["dead"].member(5)).startswith("<Member '5': N 10;")


def test_results_do_not_follow_later_changes_to_the_model():
    model = example("plane_truss")
    results = kingpost.solve(model)
    model.nodes[3].y = 6.0
    assert results.model.nodes[3].y == 3
    assert pytest.approx(10) == kingpost.solve(model)["dead"].member(1).N


def test_the_builder_takes_numpy_numbers_and_names_a_wrong_key():
    model = kingpost.Model("plane_frame")
    assert model.add_node(np.int64(1), np.float32(0.5), np.int64(2)) == kingpost.Node("1", 0.5, 2.0)
    with pytest.raises(kingpost.InputError, match="did you mean 'fy'"):
        model.add_nodal_load(1, Fy=3)
    with pytest.raises(kingpost.InputError, match="did you mean 'plane_frame'"):
        kingpost.Model("plane frame")


def test_write_never_overwrites_what_was_read(tmp_path):
    path = tmp_path / "model.json"
    kingpost.write(example("grid"), path)
    with pytest.raises(kingpost.OutputError, match="never overwritten"):
        kingpost.write(kingpost.solve(kingpost.read(path)), path)


def test_the_library_warns_and_does_not_print(capsys):
    with pytest.warns(kingpost.KingpostWarning, match="spin about Z"):
        kingpost.solve(kingpost.read(SAMPLES / "thesis-roof.aatd"))
    assert capsys.readouterr() == ("", "")


def test_models_and_errors_cross_between_processes():
    model = kingpost.read(SAMPLES / "thesis-roof.aatd")
    assert pickle.loads(pickle.dumps(model)) == model
    assert str(pickle.loads(pickle.dumps(kingpost.InputError.of("no")))) == "error: no"
