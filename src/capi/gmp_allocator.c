/* Reaches the allocator of the caller's GMP through weak symbols, which stable Rust cannot declare.
 *
 * A weak reference pulls nothing out of a static GMP, so it must name what is there already. Every program
 * that can clear a number has these two variables; it need not have mp_get_memory_functions. */
#include <stdlib.h>

#ifdef __ELF__
extern void *(*__gmp_allocate_func)(size_t) __attribute__((weak));
extern void *(*__gmp_reallocate_func)(void *, size_t, size_t) __attribute__((weak));
#endif

/* With an old size of 0, the block is not ours to release. */
__attribute__((visibility("hidden"))) void *infimum_gmp_resize(void *block, size_t old_size,
                                                               size_t new_size) {
#ifdef __ELF__
    if (&__gmp_allocate_func && &__gmp_reallocate_func)
        return old_size ? __gmp_reallocate_func(block, old_size, new_size) : __gmp_allocate_func(new_size);
#endif
    /* GMP is out of the linker's sight, and this is its default. */
    return realloc(old_size ? block : NULL, new_size);
}
