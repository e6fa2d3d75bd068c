"""The structure that `kingpost new` writes, with its title and names in the user's language."""

from kingpost.formats.common.language import entries
from kingpost.model.examples import example
from kingpost.model.kinds import Kind
from kingpost.model.structure import Model


def example_in(kind: Kind, lang: str) -> Model:
    model = example(kind)
    names = {entry["en"]: entry[lang] for entry in entries("examples").values()}
    model.title = names[model.title]
    for records in (model.materials, model.sections, model.load_cases, model.combinations):
        for record in records:
            record.id = names[record.id]
    for member in model.members:
        member.material, member.section = names[member.material], names[member.section]
    for combination in model.combinations:
        combination.factors = {names[case]: factor for case, factor in combination.factors.items()}
    return model
