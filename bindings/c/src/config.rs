//! Configs.

use std::ffi::c_char;

use blindrx::Config;

use crate::boundary::{Out, borrow_mut, guarded, text};

/// A valid config.
pub struct ConfigHandle(pub(crate) Config);

fn new_handle(config: Config) -> *mut ConfigHandle {
    Box::into_raw(Box::new(ConfigHandle(config)))
}

/// Makes a config from JSON text. Missing keys take their defaults, so "{}" is the paper's link.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_from_json(
    json: *const c_char,
    config: *mut *mut ConfigHandle,
) -> i32 {
    guarded(|| {
        let (json, out) = unsafe { (text(json, "json")?, Out::new(config, "config")?) };
        out.set(new_handle(Config::from_json(json)?));
        Ok(())
    })
}

/// Makes a config from a JSON file, which may be a vector set's manifest.json.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_from_file(
    path: *const c_char,
    config: *mut *mut ConfigHandle,
) -> i32 {
    guarded(|| {
        let (path, out) = unsafe { (text(path, "path")?, Out::new(config, "config")?) };
        out.set(new_handle(Config::from_file(path)?));
        Ok(())
    })
}

/// Makes the config of a built-in link: "packet-64" or "packet-256".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_from_link(
    name: *const c_char,
    config: *mut *mut ConfigHandle,
) -> i32 {
    guarded(|| {
        let (name, out) = unsafe { (text(name, "name")?, Out::new(config, "config")?) };
        out.set(new_handle(Config::from_link(name)?));
        Ok(())
    })
}

/// Changes keys, all at once: "link.subcarriers=64; formats.llr.width=6".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_set(config: *mut ConfigHandle, assignments: *const c_char) -> i32 {
    guarded(|| {
        let (config, assignments) =
            unsafe { (borrow_mut(config, "config")?, text(assignments, "assignments")?) };
        let assignments: Vec<_> = assignments.split(';').filter(|part| !part.trim().is_empty()).collect();
        config.0 = config.0.with(&assignments)?;
        Ok(())
    })
}

/// Replaces the formats with those of a preset, and the schedule if the preset has one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_use_preset(config: *mut ConfigHandle, preset: *const c_char) -> i32 {
    guarded(|| {
        let (config, preset) = unsafe { (borrow_mut(config, "config")?, text(preset, "preset")?) };
        config.0 = config.0.with_preset(preset)?;
        Ok(())
    })
}

/// Frees a config, or does nothing with null. Blocks that were made from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_config_free(config: *mut ConfigHandle) {
    if !config.is_null() {
        drop(unsafe { Box::from_raw(config) });
    }
}
