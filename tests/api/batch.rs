use blindrx::{Algorithm, BatchReceiver, Complex64, Config, Model, Receiver, Transmitter};

#[test]
fn a_batch_equals_its_frames_one_by_one() {
    // The second's FFT falls back on the readable model.
    for (keys, fits_lanes) in [("receiver.gain=auto", true), ("formats.fft.width=30", false)] {
        let config = Config::default().with(&["link.subcarriers=32", keys]).unwrap();
        let mut transmitter = Transmitter::new(&config);
        let frames: Vec<_> =
            (0..19).map(|index| transmitter.frame(1, index, index as f64).unwrap()).collect();
        let samples: Vec<_> = frames.iter().flat_map(|frame| frame.samples.clone()).collect();
        let variances: Vec<_> = frames.iter().map(|frame| frame.noise_variance).collect();
        for model in [Model::Fixed, Model::Float] {
            let batch = BatchReceiver::new(&config, model, Algorithm::PhaseAware);
            let mut single = Receiver::new(&config, model, Algorithm::PhaseAware);
            let told: Vec<_> =
                frames.iter().map(|f| single.decode(&f.samples, f.noise_variance).unwrap()).collect();
            let blind: Vec<_> = frames.iter().map(|f| single.decode_blind(&f.samples).unwrap()).collect();
            assert!(batch.decode(&samples, &variances).unwrap() == told, "{keys}");
            assert!(batch.decode_blind(&samples).unwrap() == blind, "{keys}");
            assert_eq!(batch.too_wide_for_lanes().is_none(), fits_lanes || model == Model::Float);
        }
    }
}

#[test]
fn a_bad_batch_names_its_first_bad_frame() {
    let config = Config::default().with(&["link.subcarriers=16", "link.symbols=1"]).unwrap();
    let batch = BatchReceiver::new(&config, Model::Fixed, Algorithm::PhaseAware);
    let mut samples = vec![Complex64::ONE; 40 * 24];
    let refusal =
        |samples: &[Complex64], variances: &[f64]| batch.decode(samples, variances).unwrap_err().to_string();
    assert!(refusal(&samples[1..], &[0.1]).contains("whole frames of 24"));
    assert!(refusal(&samples, &[0.1, 0.1]).contains("2 noise variances for 40 frames"));
    samples[17 * 24 + 3].re = f64::NAN;
    samples[39 * 24].re = f64::NAN;
    assert!(refusal(&samples, &[0.1]).starts_with("frame 17: sample 3"));
}
