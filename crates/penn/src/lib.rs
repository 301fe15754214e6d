//! The Penn translation of lsubc, from derivations to coercions.
