//! What the handle types have in common: a pointer to immutable data with an `id` field.

/// Defines a handle. Equality is by address, so handles of different stores differ; order and hash are by id,
/// so that neither depends on the allocator.
macro_rules! handle {
    ($(#[$attribute:meta])* $name:ident => $data:ty) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[repr(transparent)]
        pub(crate) struct $name(pub(super) std::ptr::NonNull<$data>);

        // SAFETY: the data is complete before the handle is given out, and never changes afterwards.
        unsafe impl Send for $name {}
        // SAFETY: as for `Send`.
        unsafe impl Sync for $name {}

        impl $name {
            #[inline]
            pub(super) fn data(self) -> &'static $data {
                // SAFETY: the holder of a handle keeps its store alive, and the store's arena never moves.
                unsafe { self.0.as_ref() }
            }

            /// A small number, unique within the store, that grows in order of creation.
            #[inline]
            pub(crate) fn id(self) -> u32 {
                self.data().id
            }

            pub(crate) fn as_raw(self) -> *mut std::ffi::c_void {
                self.0.as_ptr().cast()
            }

            /// The inverse of `as_raw`; null gives `None`.
            ///
            /// # Safety
            /// `raw` is null, or came from `as_raw` on a handle of this type whose store is alive.
            pub(crate) unsafe fn from_raw(raw: *mut std::ffi::c_void) -> Option<Self> {
                std::ptr::NonNull::new(raw.cast()).map(Self)
            }
        }

        impl std::hash::Hash for $name {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u32(self.id());
            }
        }

        impl Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.id().cmp(&other.id()).then_with(|| self.0.cmp(&other.0))
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&String::from_utf8_lossy(&self.repr()))
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}

pub(super) use handle;
