"""Small drawings made for the tests, and what reading them gives."""

import warnings

import ezdxf

import kingpost

# Eight metres across and three high: a king-post truss, with its tie drawn as one line.
KING_POST = [((0, 0), (8, 0)), ((0, 0), (4, 3)), ((4, 3), (8, 0)), ((4, 0), (4, 3))]
PORTAL = [((0, 0), (0, 4)), ((0, 4), (6, 4)), ((6, 4), (6, 0))]


def drawing(lines=(), texts=(), version="R2010", units=0, height=0.15, **attributes):
    """`texts` holds a text and its insertion point, and may add its layer."""
    document = ezdxf.new(version, units=units)
    for start, end in lines:
        document.modelspace().add_line(start, end, attributes)
    for text, at, *layer in texts:
        document.modelspace().add_text(text, height=height, dxfattribs={"insert": at, "layer": "".join(layer) or "0"})
    return document


def saved(document, folder, name="drawing.dxf", **options):
    document.saveas(folder / name, **options)
    return folder / name


def read(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kingpost.KingpostWarning)
        return kingpost.read(path, **options)


def said(model, severity=None):
    return "\n".join(str(each) for each in model.diagnostics if severity in (None, each.severity))


def counts(model):
    return len(model.nodes), len(model.members)


def node_at(model, *point):
    point = (*point, 0)[:3]
    (found,) = [
        n.id for n in model.nodes if max(abs(a - b) for a, b in zip((n.x, n.y, n.z), point, strict=True)) < 1e-6
    ]
    return found


def member_between(model, start, end):
    ends = {node_at(model, *start), node_at(model, *end)}
    (found,) = [member for member in model.members if {member.i, member.j} == ends]
    return found


def assert_audits_clean(path):
    auditor = ezdxf.readfile(path).audit()
    assert not auditor.errors and not auditor.fixes, [each.message for each in auditor.errors + auditor.fixes]
