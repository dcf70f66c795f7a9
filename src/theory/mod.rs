//! The `theory` layer.
