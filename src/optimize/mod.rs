//! The `optimize` layer.
