"""An input file for CalculiX: exact for trusses, and close for frames, whose beams it expands into solids."""

from kingpost.formats.common.description import Format
from kingpost.model.features import ALL_FEATURES, Feature

_AT_NODES = "the nodal loads that give the same displacements"
_EQUIVALENTS = {
    Feature.STEPPED: "elements for each step",
    Feature.DISTRIBUTED_LOADS: _AT_NODES,
    Feature.POINT_LOADS: _AT_NODES,
    Feature.POINT_MOMENTS: _AT_NODES,
    Feature.DISTRIBUTED_MOMENTS: _AT_NODES,
    Feature.TEMPERATURE: _AT_NODES,
    Feature.GRADIENTS: _AT_NODES,
    Feature.MISFIT: _AT_NODES,
    Feature.SELF_WEIGHT: _AT_NODES,
    Feature.COMBINATIONS: "a step with the factored loads",
}
_LACKING = {Feature.RELEASES, Feature.RIGID_ZONES, Feature.TAPERED, Feature.INEXTENSIBLE}

FORMAT = Format(
    "calculix",
    "CalculiX input",
    (".inp",),
    model_writer="writer:write_model",
    holds=ALL_FEATURES - {*_EQUIVALENTS, *_LACKING},
    equivalents=_EQUIVALENTS,
)
