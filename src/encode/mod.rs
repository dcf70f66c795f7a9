//! The `encode` layer.
