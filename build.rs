//! Checks the header's layout with the C compiler, and names the shared library.

use std::env;

/// Raised only if a program linked against an earlier release would break, which no release may cause.
const ABI_VERSION: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=src/ffi/layout.c");
    println!("cargo::rerun-if-changed=include/mindist.h");
    cc::Build::new()
        .file("src/ffi/layout.c")
        .include("include")
        .std("c11")
        .cargo_metadata(false)
        .compile_intermediates();

    match env::var("CARGO_CFG_TARGET_VENDOR").as_deref() {
        Ok("apple") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libmindist.{ABI_VERSION}.dylib")
        }
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libmindist.so.{ABI_VERSION}"),
    }
}
