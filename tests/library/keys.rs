//! The typed keys are those of the cards.

use std::collections::BTreeSet;
use std::path::Path;

use mops::Settings;
use mops::key::*;
use mops::library::{EeZ, PpAj, PpJj, PpZ};

use crate::support::*;

/// The names of the keys that were compared.
#[derive(Default)]
struct Twins(BTreeSet<String>);

impl Twins {
    /// In each process, the typed value must have the effect of the text, or get its error. One must take it.
    fn compare<T: Clone>(&mut self, key: Key<T>, value: &T, text: &str) {
        let name = key.name();
        let outcomes = [Settings::of::<EeZ>(), Settings::of::<PpZ>(), Settings::of::<PpJj>(), Settings::of::<PpAj>()]
            .map(|defaults| {
                let typed = format!("{:?}", defaults.clone().assign(key, value.clone()));
                assert_eq!(typed, format!("{:?}", defaults.clone().set(name, text)));
                typed
            });
        assert!(outcomes.iter().any(|outcome| outcome.starts_with("Ok")), "{outcomes:?}");
        self.0.insert(name.to_owned());
    }
}

/// Each entry is a constant, and values with their texts. The key's name follows from the constant's.
macro_rules! twins {
    ($($key:ident: $($value:expr => $text:literal),+;)*) => {{
        let mut twins = Twins::default();
        $(
            assert_eq!($key.name().replace('.', "_").to_uppercase(), stringify!($key));
            $(twins.compare($key, &$value, $text);)+
        )*
        twins.0
    }};
}

#[test]
fn every_key_of_a_card_has_a_typed_twin() {
    let typed = twins! {
        SCHEME: Scheme::Shower => "shower", Scheme::Mops => "mops", Scheme::MopsUnordered => "mops+unordered",
            Scheme::Gks => "gks", Scheme::Ckkwl => "ckkwl";
        TUNE: Tune::None => "none", Tune::Data => "data";
        CORRECTED: 1 => "1";
        CEILING: Some(4.0) => "4", None => "none";
        NORMALISATION: Normalisation::Sum => "sum", Normalisation::Born => "born", Normalisation::Given(2e-7) => "2e-7";
        HARD_JETS: true => "true";
        CKKWL_MERGING_SCALE: 7.0 => "7";
        NON_SHOWER_SCALE_FACTOR: 2.0 => "2";
        NON_SHOWER_KEEP_JETS: false => "false";
        NON_SHOWER_REGION: Region::All => "all", Region::Closure => "closure";
        EVOLUTION: Evolution::Pt => "pt", Evolution::Mass => "mass";
        PRECISION: Precision::F32 => "f32", Precision::F64 => "f64", Precision::DoubleDouble => "double-double";
        CUTOFF: 0.1 + 0.2 => "0.30000000000000004";
        SQRT_S: 500.0 => "500";
        SHOWER_RECOIL: Recoil::Global => "global", Recoil::Local => "local";
        SHOWER_SPLITTING: false => "false";
        SHOWER_THRESHOLDS: false => "false";
        SHOWER_COLOUR: Colour::ExactLimits => "exact-limits", Colour::Leading => "leading";
        ALPHAS_MZ: 0.118 => "0.118";
        ALPHAS_RUNNING: false => "false";
        ALPHAS_LOOPS: 2 => "2";
        ALPHAS_CMW: true => "true";
        ALPHAS_SCALE_FACTOR: 0.5 => "0.5";
        WEIGHTS_SCALES: true => "true";
        WEIGHTS_SCALE_POINTS: 5 => "5";
        WEIGHTS_PDF: true => "true";
        CUTS_BOSON_PT_MIN: 50.0 => "50.0";
        CUTS_BOSON_PT_MAX: Some(100.0) => "100.0", None => "none";
        CUTS_LEPTON_PT_MIN: 20.0 => "20.0";
        CUTS_LEPTON_ETA_MAX: Some(2.5) => "2.5", None => "none";
        CUTS_JETS_MIN: 2 => "2";
        CUTS_JET_PT_MIN: 25.0 => "25.0";
        CUTS_JET_ETA_MAX: Some(4.5) => "4.5", None => "none";
        CUTS_HT_MIN: 70.0 => "70.0";
        CUTS_HT_MAX: Some(140.0) => "140.0", None => "none";
        WARMUP_POINTS: 3000 => "3e3";
        PDF_SET: "CT18LO".to_owned() => "CT18LO";
        LEPTONS: vec![Lepton::Mu] => "mu", vec![Lepton::Tau, Lepton::E] => "e,tau";
        PDF_FIXED_SCALE: Some(91.0) => "91", None => "none";
        PDF_SCALE_FACTOR: 2.0 => "2";
        BORN_MASS_MIN: 70.0 => "70";
        BORN_MASS_MAX: Some(110.0) => "110", None => "none";
        BORN_PT_MIN: 50.0 => "50";
        BORN_RAPIDITY_MAX: Some(2.5) => "2.5", None => "none";
        BORN_SCALE: BornScale::Mass => "mass", BornScale::HalfHt => "half-ht", BornScale::SoftestPt => "softest-pt",
            BornScale::Fixed(40.0) => "40";
        BORN_SCALE_FACTOR: 0.5 => "0.5";
        PHOTON_PT: 30.0 => "30";
        PHOTON_ETA: Some(2.0) => "2", None => "none";
        PHOTON_DR: 0.3 => "0.3";
        PHOTON_ISOLATION: Isolation::Smooth => "smooth", Isolation::Fixed => "fixed";
        PHOTON_EPSILON: 1.0 => "1";
        BIAS_POWER: 2.0 => "2";
        MODEL_INVERSE_ALPHA: 128.0 => "128";
        MODEL_FERMI: 1.2e-5 => "1.2e-5";
        MODEL_Z_MASS: 92.0 => "92";
        MODEL_Z_WIDTH: 2.5 => "2.5";
        MODEL_W_WIDTH: 2.1 => "2.1";
        MODEL_HIGGS_MASS: 126.0 => "126";
        MODEL_HIGGS_WIDTH: 0.004 => "0.004";
        MODEL_TAU_YUKAWA_MASS: 1.8 => "1.8";
        MODEL_TOP_MASS: 172.5 => "172.5";
        MODEL_TOP_WIDTH: 1.4 => "1.4";
        MODEL_BOTTOM_MASS: 4.8 => "4.8";
        MODEL_FLAVOURS: 4 => "4";
        MODEL_CKM: Ckm::None => "none", Ckm::Pdg => "pdg", Ckm::Moduli([0.9, 0.2, 0.0, 0.2, 0.9, 0.1]) => "[0.9,0.2,0,0.2,0.9,0.1]";
        CLOSURE_YCUT: 0.02 => "0.02";
        CLOSURE_PT: 40.0 => "40";
        CLOSURE_ETA: 3.0 => "3";
        CLOSURE_DR: 0.6 => "0.6";
    };
    let cards =
        ["ee-z", "pp-z", "pp-jj", "pp-aj"].map(|process| shell(Path::new("."), &format!("card {process}"))).concat();
    let cards = cards.replace("unless you give it.\n# ", "\n");
    let entries = cards.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" = "));
    let keys = entries.map(|(key, _)| key.to_owned()).filter(|key| key != "format" && key != "process");
    assert_eq!(typed, keys.collect());
}

#[test]
fn a_bad_value_gets_the_error_of_its_text_and_changes_nothing() {
    let mut settings = Settings::of::<PpZ>();
    for (value, text) in [(-1.0, "-1"), (2e6, "2000000"), (f64::NAN, "NaN"), (f64::INFINITY, "inf")] {
        assert_eq!(refusal(settings.assign(CUTOFF, value)), refusal(settings.set("cutoff", text)));
    }
    assert!(refusal(settings.assign(CORRECTED, 4)).contains("the nearest valid value is 3"));
    assert!(refusal(settings.assign(CLOSURE_YCUT, 0.1)).contains("does not apply"));
    assert!(refusal(settings.assign(BORN_SCALE, BornScale::SoftestPt)).contains("no jets"));
    assert_eq!(format!("{settings:?}"), format!("{:?}", Settings::of::<PpZ>()));
}
