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

#[test]
fn the_routed_design_has_the_robust_presets_bits() {
    let design = concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/designs/searched.json");
    let routed = Config::from_file(design).unwrap();
    let receiver = |config: &Config| {
        let mut keys: serde_json::Value = serde_json::from_str(&config.to_json()).unwrap();
        [keys["receiver"].take(), keys["formats"].take()]
    };
    assert_eq!(receiver(&routed), receiver(&Config::default().with_preset("robust-0.1db").unwrap()));
}

#[test]
fn a_presets_metric_follows_the_code() {
    let long_code = Config::default().with(&["link.generators=[133,171]"]).unwrap();
    for name in Config::presets() {
        let preset_first =
            Config::default().with_preset(name).unwrap().with(&["link.generators=[133,171]"]).unwrap();
        assert_eq!(long_code.with_preset(name).unwrap(), preset_first, "{name}");
    }
}
