//! Compiles the one C file, and names the shared library.

use std::env;

fn main() {
    let shim = "src/capi/gmp_allocator.c";
    println!("cargo::rerun-if-changed={shim}");
    cc::Build::new().file(shim).compile("infimum_gmp_allocator");

    // The tests build C clients with `cc`, which outside a build script cannot tell the target by itself.
    println!("cargo::rustc-env=INFIMUM_TARGET={}", env::var("TARGET").expect("Cargo sets it"));

    // Cargo would pass this argument on to the shared libraries of crates that depend on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        match env::var("CARGO_CFG_TARGET_VENDOR").as_deref() {
            Ok("apple") => println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libinfimum.dylib"),
            _ => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libinfimum.so"),
        }
    }
}
