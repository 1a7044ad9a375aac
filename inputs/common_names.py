"""Synonyms for camcog's keys, as handbooks, catalogues and other generators spell them."""

from .errors import squashed

_MEANINGS = {
    "width": "face_width facewidth gear_width tooth_width thickness gear_thickness height face",
    "thickness": "width face_width cam_width cam_thickness plate_thickness",
    "height": "length projection",
    "teeth": "number_of_teeth num_teeth n_teeth no_of_teeth teeth_number tooth_number tooth_count "
    "teeth_count z",
    "module": "normal_module modul modulus mod m mn",
    "transverse_module": "mt",
    "diametral_pitch": "dp diametrical_pitch diametric_pitch normal_diametral_pitch",
    "circular_pitch": "cp normal_pitch normal_circular_pitch",
    "shift": "profile_shift profile_shift_coefficient shift_coefficient addendum_modification x",
    "helix_angle": "helix helical_angle beta",
    "herringbone": "double_helical double_helix",
    "pressure_angle": "normal_pressure_angle pa alpha",
    "addendum": "addendum_coefficient addendum_factor",
    "dedendum": "dedendum_coefficient dedendum_factor",
    "rim_diameter": "outside_diameter outer_diameter od",
    "tip_diameter": "outside_diameter outer_diameter od addendum_diameter",
    "diameter": "outside_diameter outer_diameter od dia pcd",
    "bore": "bore_diameter bore_size shaft_diameter center_hole centre_hole",
    "keyway_width": "key_width",
    "center_distance": "centre_distance",
    "internal": "internal_gear",
    "planets": "number_of_planets num_planets n_planets planet_count",
    "slots": "number_of_slots num_slots slot_count",
    "holes": "number_of_holes num_holes count",
    "speed": "rpm",
    "base_radius": "base_circle_radius",
    "offset": "eccentricity",
    "rotation": "direction",
    "tool_diameter": "cutter_diameter",
    "feed": "feed_rate",
    "step_down": "depth_of_cut",
    "units": "unit",
    "name": "title",
}
"""Each key and its synonyms. A synonym that is listed twice means the first such key that its table has."""


def meanings(name: str) -> list[str]:
    """The keys for which `name` is a common name, the likeliest first."""
    return [key for key, names in _MEANINGS.items() if squashed(name) in map(squashed, names.split())]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


VAGUE = _words(
    "angle center diameter direction file height hole_diameter holes length mesh name path points radius "
    "solid thickness tolerance units width"
)
"""Generic key names. A misplaced one is moved only to an outer table that requires it and lacks it."""

OF_ONE_PART = _words(
    "backlash bolt_circle bore bore_shape clearance d_flat gap helix_angle hub internal keyway "
    "lightening_holes material pin_diameter position shift speed spokes teeth zero_mark"
)
"""Keys that may be meant for just the part whose table they are in. They are moved like VAGUE ones."""
