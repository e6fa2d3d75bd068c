"""A model keeps its ids and results through a drawing, and what is then done to the drawing counts."""

import os
import subprocess
import sys

import ezdxf
import msgspec
import pytest
from ezdxf.math import Vec3

import kingpost
from kingpost.formats.common.examples import example_in
from kingpost.model.kinds import KINDS
from support import as_cases, assert_matches, every_case, load_case, model_of, run
from support.drawings import assert_audits_clean, counts, member_between, node_at, read, said, saved


def through(model, folder):
    kingpost.write(model, folder / "model.dxf")
    assert_audits_clean(folder / "model.dxf")
    return read(folder / "model.dxf")


def opened(model, folder):
    kingpost.write(model, folder / "model.dxf")
    return ezdxf.readfile(folder / "model.dxf")


@every_case
def test_reference_cases_keep_their_ids_and_results(case_file, tmp_path):
    case = load_case(case_file)
    model = model_of(case)
    back = through(model, tmp_path)
    for name in ("kind", "title", "units", "nodes", "members", "materials", "sections", "load_cases", "combinations"):
        assert getattr(back, name) == getattr(model, name)
    assert not said(back, "warning")
    assert_matches(kingpost.solve(back), case["expected"], case["tolerance"])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_example_solves_and_holds_the_blocks(kind, lang, tmp_path):
    assert run("new", tmp_path / "new.dxf", "--kind", kind, "--lang", lang).status == 0
    assert {"KP_PIN", "KP_ROLLER", "KP_FIXED", "KP_FORCE"} <= {
        b.name for b in ezdxf.readfile(tmp_path / "new.dxf").blocks
    }
    assert run("check", tmp_path / "new.dxf", "--strict").status == 0
    assert_matches(kingpost.solve(read(tmp_path / "new.dxf")), as_cases(kingpost.solve(example_in(kind, lang))), 1e-12)


def test_what_the_lines_alone_would_join_stays_apart(tmp_path):
    model = example_in("plane_frame", "en")
    model.add_node("twin of 2", 0, 4)
    model.add_node("under the beam", 3, 4)
    model.add_node("lone", 9, 9)
    model.add_node("a hair from 3", 6 + 1e-7, 4)
    for name, i, j in (("a", "twin of 2", 4), ("b", "under the beam", 1), ("c", 2, 3), ("d", 3, "a hair from 3")):
        model.add_member(name, i, j)
    model.add_nodal_load("twin of 2", fy=-1, case="dead")
    model.add_point_load("c", "Y", -3, a=0, case="dead")
    model.add_distributed_load("c", "y", -1, case="wind")
    assert through(model, tmp_path) == model


def test_every_field_is_kept(tmp_path):
    model = example_in("space_frame", "en")
    model.add_material("yield", E=1, Fy=2, alpha=-3, weight_density=4)
    model.add_section("deep", shape="I", depth=0.5, width=0.2, web=0.01, flange=0.02, shear_deformation=True)
    model.add_section(
        "A", shape="I", depth=0.3, width=0.2, web=0.01, flange=0.02, shear_deformation=True, Mp=7, M_yield=6
    )
    model.add_section("empty")
    model.add_member("t", 1, 7, "yield", "deep", section_j="A", y_axis=(0, 0, 1), group="Dimensions")
    steps = [{"length": 2, "section": "deep", "section_j": "A"}, {"length": 3, "section": "A"}]
    model.add_member("s", 1, 2, "steel", segments=steps, taper="properties", group="KINGPOST_x")
    model.add_distributed_moment("s", "x", 1, w2=0, a=1, b=2, case="Dead")
    model.load_case("nothing").title = "No loads"
    model.add_combination("none", {})
    assert through(model, tmp_path) == model


@pytest.mark.parametrize(
    "text", ["a\n  0\nLINE\n  8\n0", "\\P{\\C1;x} %%c ^J \\U+0041 %<\\AcVar>% &#65;", 'ñ "梁" 😀 (x) A=1; ', "y" * 600]
)
def test_users_text_stays_text(text, tmp_path):
    model = kingpost.Model("plane_truss", title=text)
    model.add_material(text, E=1)
    model.add_section(text, A=1)
    model.add_node(text, 0, 0)
    model.add_node("b", 1, 0)
    model.add_member(text, text, "b", group=text)
    model.add_support(text, "pinned")
    model.add_nodal_load("b", fx=1, case=text)
    model.add_combination(text + "c", {text: 2})
    assert through(model, tmp_path) == model
    assert len(ezdxf.readfile(tmp_path / "model.dxf").query("LINE")) == 1


def test_the_bytes_are_the_same_on_every_run(tmp_path):
    for seed in "12":
        command = [sys.executable, "-m", "kingpost", "new", str(tmp_path / f"{seed}.dxf")]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True, capture_output=True)
    assert (tmp_path / "1.dxf").read_bytes() == (tmp_path / "2.dxf").read_bytes()


def move_ends(document, old, new):
    for line in document.modelspace().query("LINE"):
        for end in ("start", "end"):
            if line.dxf.get(end).isclose(old):
                line.dxf.set(end, new)


@pytest.mark.parametrize("with_blocks", [False, True])
@pytest.mark.parametrize(("node", "new"), [("4", (4, 2)), ("2", (5, 0)), ("3", (9, -1))])
def test_a_moved_node_keeps_its_id_supports_and_loads(node, new, with_blocks, tmp_path):
    model = example_in("plane_truss", "en")
    document, moved = opened(model, tmp_path), model.nodes[int(node) - 1]
    old = Vec3(moved.x, moved.y)
    move_ends(document, old, new)
    for entity in document.modelspace().query("INSERT POINT") if with_blocks else ():
        if entity.dxf.get("location" if entity.dxftype() == "POINT" else "insert").isclose(old):
            entity.translate(*(Vec3(new) - old))
    moved.x, moved.y = new
    assert read(saved(document, tmp_path)) == model


def test_the_whole_drawing_may_be_moved(tmp_path):
    model = example_in("space_frame", "en")
    model.add_point_load(6, "Z", -3, a=1.25, case="dead")
    document = opened(model, tmp_path)
    for entity in document.modelspace():
        entity.translate(5, 0, 0)
    for node in model.nodes:
        node.x += 5
    assert read(saved(document, tmp_path)) == model


@pytest.mark.parametrize("layer", ["0", "MEMBERS_tube"])
def test_an_added_line_is_a_member(layer, tmp_path):
    model = example_in("plane_frame", "en")
    document = opened(model, tmp_path)
    document.modelspace().add_line((6, 4), (0, 0), {"layer": layer})
    model.add_member(4, 1, 3, group=layer)
    assert read(saved(document, tmp_path)) == model


def test_a_line_that_ends_on_a_member_shares_out_its_loads(tmp_path):
    model = example_in("plane_frame", "en")
    model.materials[0].alpha = 1e-5
    model.add_section("haunch", A=0.01, Iz=2e-4)
    beam = model.members[1]
    beam.section, beam.releases_j = "", ("rz",)
    beam.segments = (kingpost.Segment(1.0, "haunch"), kingpost.Segment(5.0, "tube"))
    model.add_distributed_load(2, "y", -2, w2=-8, a=1, b=5, case="live")
    model.add_point_load(2, "Y", -7, a=4.5, case="live")
    model.add_point_moment(2, "Z", 3, a=1, case="live")
    model.add_temperature(2, 20, gradient_y=5, case="heat")
    model.add_misfit(2, 0.001, case="heat")
    document = opened(model, tmp_path)
    # An unloaded stub carries nothing, so the frame must behave as before.
    document.modelspace().add_line((2, 4), (2, 5), {"layer": "MEMBERS_tube"})
    edited = read(saved(document, tmp_path))
    assert counts(edited) == (6, 5)
    expected = [
        {key: case[key] for key in ("id", "reactions", "displacements")} for case in as_cases(kingpost.solve(model))
    ]
    assert_matches(kingpost.solve(edited), expected, 1e-9)


def test_a_copied_line_gets_a_new_id_and_the_same_section(tmp_path):
    model = example_in("plane_frame", "en")
    model.members[0].section = model.add_section("post", A=1, Iz=1).id
    document = opened(model, tmp_path)
    document.modelspace().add_entity(document.modelspace().query("LINE")[0].copy().translate(3, 0, 0))
    edited = read(saved(document, tmp_path))
    assert edited.nodes[:4] == model.nodes and edited.supports == model.supports
    copy = member_between(edited, (3, 0), (3, 4))
    assert copy.section == "post" and copy.id not in "123"
    assert {load.member for load in edited.load_cases[0].member} == {"2", member_between(edited, (3, 4), (6, 4)).id}


def test_a_line_moved_to_another_layer_takes_its_section(tmp_path):
    model = example_in("plane_frame", "en")
    model.members[0].section = model.add_section("post", A=1, Iz=1).id
    document = opened(model, tmp_path)
    document.modelspace().query("LINE")[2].dxf.layer = "MEMBERS_post"
    assert [member.section for member in read(saved(document, tmp_path)).members] == ["post", "tube", "post"]


def test_an_erased_line_is_gone_and_its_load_is_not_lost_in_silence(tmp_path):
    document = opened(example_in("plane_truss", "en"), tmp_path)
    document.modelspace().delete_entity(document.modelspace().query("LINE")[4])
    assert [member.id for member in read(saved(document, tmp_path)).members] == ["1", "2", "3", "4"]
    document = opened(example_in("plane_frame", "en"), tmp_path)
    document.modelspace().delete_entity(document.modelspace().query("LINE")[1])
    with pytest.raises(kingpost.InputError, match="on a member that is gone"):
        read(saved(document, tmp_path))
    document.modelspace().add_line((0, 4), (6, 4))
    redrawn = read(saved(document, tmp_path))
    assert redrawn.load_cases[0].member[0].member == member_between(redrawn, (0, 4), (6, 4)).id


def test_edited_copied_and_erased_blocks_count(tmp_path):
    document = opened(example_in("plane_truss", "en"), tmp_path)
    space = document.modelspace()
    first, second, wind = space.query('INSERT[name=="KP_FORCE"]')
    first.attribs[0].dxf.text = "FY=-11.5"
    space.add_entity(second.copy().translate(4, -3, 0))
    space.delete_entity(wind)
    space.query('INSERT[name=="KP_ROLLER"]')[0].dxf.rotation = 30
    space.add_text("FX=3", height=0.1, dxfattribs={"insert": (4.1, 0.1), "layer": "KP_LOADS_wind"})
    document.layers.get("KP_LOADS_wind").off()
    model = read(saved(document, tmp_path))
    assert [(load.node, load.fy) for load in model.load_cases[0].nodal] == [("2", -11.5), ("4", -20), ("3", -20)]
    assert model.load_cases[1].nodal == [kingpost.NodalLoad(node_at(model, 4, 0), fx=3)]
    assert model.supports[1] == kingpost.Support("3", ("uy",), angle=30)


def test_a_point_load_slides_with_its_block_and_a_turned_arrow_is_questioned(tmp_path):
    model = example_in("plane_frame", "en")
    load = model.add_point_load(2, "Y", -5, a=2, case="snow")
    document = opened(model, tmp_path)
    (block,) = document.modelspace().query('INSERT[layer=="KP_LOADS_snow"]')
    block.translate(1.5, 0, 0).dxf.rotation = 90
    edited = read(saved(document, tmp_path))
    assert edited.load_cases[2].member == [msgspec.structs.replace(load, a=3.5)]
    assert "does not turn the load" in said(edited, "warning")
