"""A Python script that builds the model in OpenSeesPy, runs every case and prints the results."""

from kingpost.formats.common.description import Format
from kingpost.model.features import ALL_FEATURES, Feature

_EQUIVALENTS = {
    Feature.RIGID_ZONES: "very stiff elements, extrapolated to rigid ones",
    Feature.STEPPED: "one element for each step",
    Feature.INEXTENSIBLE: "very large areas, extrapolated to infinite ones",
    Feature.INCLINED_SUPPORTS: "very stiff springs, extrapolated to rigid ones",
    Feature.POINT_MOMENTS: "their fixed-end forces",
    Feature.DISTRIBUTED_MOMENTS: "their fixed-end forces",
    Feature.MISFIT: "the temperature that lengthens the member as much",
    Feature.SELF_WEIGHT: "distributed loads",
}

FORMAT = Format(
    "opensees",
    "OpenSeesPy script",
    (".py",),
    model_writer="writer:write_model",
    holds=ALL_FEATURES - {*_EQUIVALENTS, Feature.TAPERED},
    equivalents=_EQUIVALENTS,
)
