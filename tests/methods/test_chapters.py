"""What a student sees: the options, the refusals, and a comparison that fails."""

import re
from string import Formatter

import pytest

import kingpost
from kingpost.formats.common.language import entries
from kingpost.model.diagnostics import Log
from kingpost.solver import methods
from support import SAMPLES, run
from support.coursework import beam, reference, text_of, warnings_of

PORTAL = SAMPLES / "portal.json"
TOPICS = ["methods", "storey", *(name.replace("-", "_") for name in methods.METHODS)]


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_sample_suits_every_method(lang, tmp_path):
    outputs = [word for name in ("-", tmp_path / "a.html", tmp_path / "a.xlsx") for word in ("-o", name)]
    status, out, err = run("solve", PORTAL, "--steps", ",".join(methods.METHODS), "--lang", lang, "--strict", *outputs)
    assert (status, err) == (0, "")
    assert out.count({"en": "The method agrees with the solver", "es": "El método coincide con el programa"}[lang]) == 8


@pytest.mark.parametrize("topic", TOPICS)
def test_both_languages_take_the_same_values(topic):
    for key, entry in entries(topic).items():
        en, es = ({field for _, field, _, _ in Formatter().parse(entry[lang]) if field} for lang in ("en", "es"))
        assert en == es, key


@pytest.mark.parametrize("name", methods.METHODS)
def test_a_difference_from_the_solver_is_a_warning_in_the_log_and_the_chapter(name):
    model = kingpost.read(PORTAL)
    for member in model.members:
        member.inextensible = True
    results, log = kingpost.solve(model), Log()
    results.cases[0].displacements *= 1.01
    results.cases[0].end_forces *= 1.01
    (chapter,) = methods.work(results, [name], {}, log)
    assert chapter.key == name
    assert "DOES NOT AGREE" in text_of(chapter)
    assert "The method agrees" not in text_of(chapter)
    assert [each.severity for each in log.diagnostics] == ["warning"]


def test_the_cost_of_ignoring_axial_strain_is_shown():
    text = text_of(kingpost.solve(reference("portal-extensible"), steps="cross").working[0])
    assert "Assumption: frame members do not change length" in text
    assert float(re.search(r"by at most ([\d.]+)%", text)[1]) > 1


@pytest.mark.parametrize("name", ["slope-deflection", "cross", "plastic"])
def test_a_frame_method_on_a_truss_says_why_not(name):
    results = kingpost.solve(reference("five-bar-fan"), steps=name)
    assert "is a plane_truss" in warnings_of(results)[0]
    assert "no se desarrolla" in text_of(results.working[0], "es")


def test_plastic_needs_mp():
    assert "no plastic moment" in warnings_of(kingpost.solve(reference("portal-extensible"), steps="plastic"))[0]


@pytest.mark.parametrize("name", methods.METHODS)
def test_a_large_model_says_why_not(name):
    model = beam([], ["fixed"], Mp=1.0)
    for k in range(400):
        model.add_node(k, k + 1)
        model.add_member(k, k - 1 if k else "A", k)
        model.add_support(k, "uy")
    model.add_nodal_load(0, mz=1)
    results = kingpost.solve(model, steps=name)
    assert "400 members" in warnings_of(results)[0]
    assert "400 members" in text_of(results.working[0])


def test_a_case_that_needs_axial_strain_is_refused_alone():
    model = beam([4, 4], ["fixed", "uy", "fixed"])
    model.add_misfit("AB", 0.1, case="misfit")
    model.add_nodal_load("B", mz=1, case="couple")
    results = kingpost.solve(model, steps="cross")
    assert ["case misfit forces members" in each for each in warnings_of(results)] == [True]
    assert text_of(results.working[0]).count("The method agrees") == 1


def test_an_axial_force_that_statics_leaves_open_is_not_given():
    model = beam([4, 4], ["fixed", "uy", "fixed"])
    for member in model.members:
        member.inextensible = True
    model.add_nodal_load("B", fx=3, mz=1)
    results = kingpost.solve(model, steps="stiffness,assembly,force")
    assert not warnings_of(results)
    assert all("Statics cannot determine AB:N, BC:N" in text_of(chapter) for chapter in results.working)


def test_a_mechanism_that_no_load_moves():
    model = beam([4, 4], ["uy", "uy", "uy"], Mp=9.0)
    model.add_distributed_load("AB", "y", -1)
    results = kingpost.solve(model, steps=methods.METHODS)
    assert not warnings_of(results)
    assert all("The method agrees" in text_of(chapter) for chapter in results.working)
    assert "no one value" in warnings_of(kingpost.solve(model, steps="unit-load", deflection="B:ux"))[0]


def test_a_beam_with_no_unknowns():
    model = beam([4], ["fixed", "fixed"], Mp=9.0)
    model.add_distributed_load("AB", "y", -1)
    results = kingpost.solve(model, steps=methods.METHODS)
    assert ["gauss-seidel: not worked, as no node can move" in each for each in warnings_of(results)] == [True]
    assert "Δ = AB@2:dy = -0.666667" in text_of(results.working[3])


def test_an_iteration_that_does_not_converge_says_so():
    model = reference("five-bar-fan")
    model.add_section("stiff", A=1e9)
    model.members[0].section = "stiff"
    assert "has not converged" in warnings_of(kingpost.solve(model, steps="gauss-seidel", steps_case="X"))[0]


@pytest.mark.parametrize(
    ("names", "chosen"),
    [("D:fx,D:fy,D:mz", "D:fx, D:fy, D:mz"), ("BC", "BC:N, BC:Mi, BC:Mj"), ("AB:mi", "AB:Mi, ")],
)
def test_the_students_redundants(names, chosen):
    results = kingpost.solve(kingpost.read(PORTAL), steps="force,unit-load", redundants=names)
    assert not warnings_of(results)
    assert all(f": {chosen}" in text_of(chapter) for chapter in results.working)


@pytest.mark.parametrize("where", ["C:rz", "B:UY", "A:ux", "BC@2.5", "AB@1:dy"])
def test_the_deflection_wanted(where):
    results = kingpost.solve(kingpost.read(PORTAL), steps="unit-load", deflection=where)
    assert not warnings_of(results)
    assert f"wanted is {where}".lower() in text_of(results.working[0]).lower()


@pytest.mark.parametrize(
    ("flags", "message", "cure"),
    [
        ("force --redundants A:fx,D:fx", "primary structure is unstable", "one valid choice is --redundants A:fx,"),
        ("force --redundants BC,A:mz", "names 4, and the degree of indeterminacy is 3", "one valid choice"),
        ("force --redundants BC:N,BC:N", "twice", "once"),
        ("force --redundants BC:V", "not a member force", "use BC:N, BC:Mi or BC:Mj"),
        ("force --redundants B:fx", "not a member force or a reaction", "help"),
        ("cross --redundants BC", "is for the method force", "add force"),
        ("unit-load --deflection Z:ux", "no node 'Z'", "use one of A"),
        ("unit-load --deflection B:uz", "no freedom 'uz'", "use ux, uy or rz"),
        ("unit-load --deflection B", "which way", "B:uy"),
        ("unit-load --deflection BC@7", "outside member BC", "node i"),
        ("unit-load --deflection BC@nan", "outside member BC", "node i"),
        ("unit-load --deflection BC@mid", "not a distance", "BC@2.5"),
        ("cross --steps-case servce", "no load case", "did you mean 'service'"),
    ],
)
def test_a_mistaken_option_is_an_error_with_a_cure(flags, message, cure):
    status, out, err = run("solve", PORTAL, "--steps", *flags.split())
    assert (status, out) == (2, "")
    assert message in err
    assert cure in err


def test_rounded_coordinates_that_make_an_arch_of_a_beam_are_flagged():
    model = beam([2, 4], ["fixed", "", "fixed"], Iz=0.01, Mp=1.0)
    model.nodes[1].y, model.nodes[2].y = 0.333, 1.0
    model.add_distributed_load("BC", "y", -1)
    cross, plastic = warnings_of(kingpost.solve(model, steps="cross,plastic"))
    assert "ignoring axial strain changes the answer" in cross
    assert "axial force alone yields members AB and BC" in plastic


def test_the_deflection_at_a_sliding_end_is_the_members_own():
    model = beam([4], ["fixed", "fixed"])
    model.members[0].releases_j = ("uy",)
    model.add_distributed_load("AB", "y", -3)
    results = kingpost.solve(model, steps="unit-load")
    assert not warnings_of(results)
    assert f"Δ = AB@4:dy = {-3 * 4**4 / 24:g}" in text_of(results.working[0])
