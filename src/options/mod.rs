//! The `options` layer.
