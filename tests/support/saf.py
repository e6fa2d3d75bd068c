"""SAF workbooks as plain dictionaries, read and written with none of kingpost's own code."""

import openpyxl

_KEYED = ("Model", "Project")
FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
RIGID = dict.fromkeys(FREEDOMS, "Rigid")


def save(sheets, path):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        if name in _KEYED:
            lines = rows.items()
        else:
            headers = list(dict.fromkeys(header for row in rows for header in row))
            lines = [headers, *([row.get(header) for header in headers] for row in rows)]
        for line in lines:
            sheet.append(line)
    book.save(path)
    return path


def cells_of(path):
    sheets = {}
    for sheet in openpyxl.load_workbook(path):
        top, *rows = sheet.values
        keyed = sheet.title in _KEYED
        sheets[sheet.title] = (
            {r[0]: r[1] for r in (top, *rows)} if keyed else [dict(zip(top, r, strict=True)) for r in rows]
        )
    return sheets


def xyz(x, y, z):
    return {"Coordinate X [m]": x, "Coordinate Y [m]": y, "Coordinate Z [m]": z}


def cantilever():
    """4 m along X, with local z up. EIy is 16,000 kNm², EIz 4,000, GJ 800, and EA 2,000,000 kN."""
    return {
        "Model": {
            "SAF Version": "2.2.0",
            "Global coordinate system": "Z vertical",
            "LCS of cross-section": "ZYX",
            "System of units": "Metric",
        },
        "StructuralMaterial": [
            {"Name": "S", "Quality": "S235", "Unit mass [kg/m3]": 8000, "E modulus [MPa]": 200000}
            | {"Poisson Coefficient": 0.25, "Thermal expansion [1/K]": 1e-5}
        ],
        "StructuralCrossSection": [
            {"Name": "CS", "Material": "S", "Cross-section type": "Manufactured", "Profile": "IPE300"}
            | {"A [m2]": 0.01, "Iy [m4]": 8e-5, "Iz [m4]": 2e-5, "It [m4]": 1e-5}
        ],
        "StructuralPointConnection": [{"Name": "N1", **xyz(0, 0, 0)}, {"Name": "N2", **xyz(4, 0, 0)}],
        "StructuralCurveMember": [
            {"Name": "B", "Cross section": "CS", "Nodes": "N1; N2", "Segments": "Line", "LCS": "z by vector"}
            | {**xyz(0, 0, 1), "LCS Rotation [deg]": 0, "System line": "Centre", "Behaviour in analysis": "Standard"}
        ],
        "StructuralPointSupport": [{"Name": "Sn", "Node": "N1", **RIGID}],
        "StructuralLoadCase": [{"Name": "LC", "Action type": "Permanent", "Load type": "Others"}],
    }
