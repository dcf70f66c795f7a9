//! The `sat` layer.
