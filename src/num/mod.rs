//! The `num` layer.
