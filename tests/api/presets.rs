//! Users hold vectors that were made with the presets, so their formats never change.

use blindrx::Config;

#[test]
fn presets_are_frozen() {
    let describe = |name| {
        let config = Config::default().with_preset(name).unwrap();
        config.formats().map(|(signal, format)| format!("{name} {signal} {format}\n")).collect::<String>()
    };
    insta::assert_snapshot!(Config::presets().map(describe).collect::<String>());
}
