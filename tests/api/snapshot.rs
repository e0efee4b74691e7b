//! An example to copy: a snapshot test that guards every port of your own config.
//!
//! It needs `blindrx` and `insta` among your dev-dependencies. If a new release, or an edit of the
//! config, changes one bit, the lines of the ports that it reaches differ. `VectorSet::check` names the stage.

use blindrx::{Block, Config, Error, Transmitter};

#[test]
fn my_receiver() -> Result<(), Error> {
    // Or Config::from_file("config.json")?
    let config = Config::default().with_preset("balanced")?.with(&["link.subcarriers=64"])?;
    let frame = Transmitter::new(&config).frame(1, 0, 9.0)?;
    let trace = Block::new(&config, "receiver")?.trace(&frame.input_words(&config)?.as_inputs())?;

    // A line for each port, and then every word of one.
    insta::assert_snapshot!("all_ports", trace);
    insta::assert_snapshot!("evidence", trace["phase_select.evidence"]);
    Ok(())
}
