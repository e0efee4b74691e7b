//! Lists the RTL for `src/export/sources.rs`, so that `hdl-tb/rtl/files.f` is the only list of it.

use std::path::PathBuf;
use std::{env, fs};

const FILE_LIST: &str = "hdl-tb/rtl/files.f";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={FILE_LIST}");
    let paths: String =
        fs::read_to_string(FILE_LIST)?.split_whitespace().map(|path| format!("{path:?},")).collect();
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("rtl.rs"), format!("sources!(\"rtl\": {paths})"))?;
    Ok(())
}
