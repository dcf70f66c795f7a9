//! Read access to rows, for integer reasoning.
