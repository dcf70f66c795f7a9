//! The `solver` layer.
