import re
import string
import tomllib

import pytest

import kingpost
from kingpost.model.examples import example
from kingpost.model.kinds import KINDS
from support import ROOT, SAMPLES, run
from support.structures import beam, random_model

ROOF = SAMPLES / "thesis-roof.aatd"


def listing(subject, folder, **options):
    kingpost.write(subject, folder / "out.lst", **options)
    return (folder / "out.lst").read_text(encoding="utf-8")


def test_the_spanish_listing_keeps_the_original_headings_in_order():
    text = run("solve", ROOF, "--lang", "es", "-o", "-").out
    case = [
        "DESPLAZAMIENTOS",
        "FUERZAS EN LAS BARRAS (-) COMPRESION (+) TENSION",
        "EQUILIBRIO DE LOS NUDOS",
        "REACCIONES",
    ]
    data = [
        "DATOS GENERALES DE LA ESTRUCTURA",
        "BARRAS",
        "NUDOS CON RESTRICCIONES",
        "FUERZAS EN LOS NUDOS: CONDICION DE CARGA 1",
    ]
    lines = iter(text.splitlines())
    for heading in (
        *data,
        "S O L U C I O N",
        "ANCHO DE BANDA = 9",
        "CONDICION DE CARGA 1",
        *case,
        "CONDICION DE CARGA 2",
        *case,
    ):
        assert heading in lines
    assert "mecanismo" in text


def test_the_thesis_wind_forces_are_printed_five_to_a_line():
    status, text, err = run("solve", ROOF, "-o", "-")
    line = re.findall(r"^ +1 +(\S+) +2 +(\S+) +3 +(\S+) +4 +(\S+) +5 +(\S+)$", text, re.MULTILINE)[1]
    assert (status, [float(each) for each in line]) == (0, [-180.5, 108.3, 108.3, -180.5, -257.8])
    assert "spin about Z" in err


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("lang", ["en", "es"])
def test_every_feature_fits_132_columns(kind, lang, tmp_path):
    model = random_model(kind, 5)
    model.title, model.units = "long " * 60, kingpost.Units("m", "kN")
    model.add_member("m" * 150 + "\n\fend", 2, 5, "steel", "a")
    text = listing(kingpost.solve(model), tmp_path, lang=lang)
    assert max(map(len, text.split("\n"))) <= 132
    assert "\f" not in text
    assert {"en": "Sign convention", "es": "Convencion de signos"}[lang].upper() in text
    assert max(map(len, listing(model, tmp_path, lang=lang).split("\n"))) <= 132


def test_a_beam_lists_its_peak_moment_and_sag(tmp_path):
    model = beam(6, "pinned", "uy")
    model.add_distributed_load(1, "Y", -4)
    text = listing(kingpost.solve(model), tmp_path)
    assert re.search(r"Moment +18(\.0+)? +member 1, x = 3 ", text.replace("1.80000E+01", "18"))
    sag = re.search(r"Deflection along a member +(\S+)", text)[1]
    assert float(sag) == pytest.approx(-5 * 4 * 6**4 / (384 * 2.1e8 * 2e-4), rel=1e-3)


def test_bars_are_marked_and_a_large_strain_is_flagged(tmp_path):
    model = example("plane_truss")
    model.materials[0].E = 2.1e6
    text = listing(kingpost.solve(model), tmp_path)
    assert re.search(r"3 +-25 +compression +-12500 +\S+ +over 0.5 %", text)
    assert re.search(r"5 +0 +no force", text)


def test_the_summary_fits_one_screen(tmp_path):
    model = example("plane_frame")
    for number in range(50):
        model.add_nodal_load(2, fx=number, case=f"c{number}")
    kingpost.write(model, tmp_path / "m.json")
    for path in (tmp_path / "m.json", ROOF):
        lines = run("solve", path).out.splitlines()
        assert len(lines) <= 24
        assert max(map(len, lines)) <= 80
    # 192 bars, less 171 free freedoms, plus the one mechanism.
    assert "Degree of indeterminacy: 22." in "".join(lines)


@pytest.mark.parametrize("path", sorted((ROOT / "formats/common/language").glob("*.toml")), ids=lambda path: path.stem)
def test_both_languages_have_every_phrase_with_the_same_values(path):
    for key, entry in tomllib.loads(path.read_text(encoding="utf-8")).items():
        en, es = ({name for _, name, _, _ in string.Formatter().parse(entry[lang]) if name} for lang in ("en", "es"))
        assert en == es, key
