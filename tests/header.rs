//! The committed header is the one that cbindgen generates. `make header` rewrites it.

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .unwrap()
        .write(&mut generated);
    if std::env::var_os("MINDIST_WRITE_HEADER").is_some() {
        std::fs::write("include/mindist.h", &generated).unwrap();
    }
    assert!(
        std::fs::read("include/mindist.h").unwrap() == generated,
        "include/mindist.h is stale: run make header"
    );
}
