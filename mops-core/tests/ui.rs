//! Every message of `process!`, with the token that it points at. `TRYBUILD=overwrite` records them anew.

#[test]
fn refused_specs() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
