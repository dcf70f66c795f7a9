//! The linear relaxation, as integer reasoning sees it.
