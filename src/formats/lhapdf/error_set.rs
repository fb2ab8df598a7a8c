//! The members of a set as named weights, and the uncertainty that follows from them (arXiv:1412.7420).

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

/// The confidence level of one standard deviation, in per cent.
pub(super) const ONE_SIGMA: f64 = 68.268_949;

/// A PDF set for each of whose members the events have a weight. Those weights come last, from member 0 on.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct ErrorSet {
    pub set: String,
    /// The number of member 0 in LHAPDF's index, if the set states one.
    pub index: Option<i32>,
    pub members: u16,
    /// The set's `ErrorType`, in lower case.
    pub error_type: String,
    /// The set's `ErrorConfLevel`, in per cent.
    pub confidence_level: f64,
}

/// How the members of a set make its uncertainty.
#[derive(Clone, Copy, PartialEq)]
enum Prescription {
    Replicas,
    SymmetricHessian,
    /// Two members for each eigenvector.
    Hessian,
}

impl ErrorSet {
    /// The form in which the header of an event file has it.
    pub fn to_json(&self) -> String {
        serde_json::json!(self).to_string()
    }

    /// The inverse of [`to_json`](Self::to_json).
    pub fn from_json(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    /// A member's number in LHAPDF's index, or within the set if that has no index.
    pub fn id(&self, member: u16) -> i64 {
        i64::from(self.index.unwrap_or(0)) + i64::from(member)
    }

    /// The names of the weights, by the convention of arXiv:2203.08230.
    pub fn weight_names(&self) -> impl Iterator<Item = String> {
        (0..self.members).map(|member| format!("MUR1_MUF1_PDF{}", self.id(member)))
    }

    /// The prescription, and the number of members after member 0 that it takes. Each `+` in an `ErrorType`, as in
    /// `hessian+as`, stands for two more members at the end, which vary a parameter.
    fn prescription(&self) -> Option<(Prescription, usize)> {
        let mut parts = self.error_type.split('+');
        let prescription = match parts.next()? {
            "replicas" => Prescription::Replicas,
            "symmhessian" => Prescription::SymmetricHessian,
            "hessian" => Prescription::Hessian,
            _ => return None,
        };
        let are_pairs = parts.clone().all(|parameter| parameter.chars().all(|c| c.is_alphanumeric() || c == '_'));
        let count = usize::from(self.members).checked_sub(1 + 2 * parts.count())?;
        let fits = match prescription {
            Prescription::Replicas => count >= 2,
            Prescription::SymmetricHessian => count >= 1,
            Prescription::Hessian => count >= 2 && count.is_multiple_of(2),
        };
        (are_pairs && fits).then_some((prescription, count))
    }

    /// Whether the set's `ErrorType` is one that is known, and fits its number of members.
    pub fn has_prescription(&self) -> bool {
        self.prescription().is_some()
    }

    /// What [`band`](Self::band) is, in words.
    pub fn description(&self) -> String {
        let meaning = if self.has_prescription() { "one standard deviation" } else { "envelope of all members" };
        format!("{} ({}, {meaning})", self.set, self.error_type)
    }

    /// The lower and the upper end of the uncertainty of a quantity, from its value for each member. That is one standard
    /// deviation, or with no known prescription the envelope. `None` unless there is a value for each member.
    pub fn band(&self, values: &[f64]) -> Option<[f64; 2]> {
        let (&central, others) = values.split_first().filter(|_| values.len() == usize::from(self.members))?;
        let Some((prescription, count)) = self.prescription() else {
            return Some(others.iter().fold([central; 2], |[low, high], &value| [low.min(value), high.max(value)]));
        };
        let (own, parameters) = others.split_at(count);
        let norm = |shifts: &mut dyn Iterator<Item = f64>| shifts.fold(0.0, f64::hypot);
        let (central, errors) = match prescription {
            Prescription::Replicas => {
                let mean = own.iter().sum::<f64>() / count as f64;
                (mean, [norm(&mut own.iter().map(|value| value - mean)) / (count as f64 - 1.0).sqrt(); 2])
            }
            Prescription::SymmetricHessian => (central, [norm(&mut own.iter().map(|value| value - central)); 2]),
            Prescription::Hessian => {
                let furthest =
                    |sign: f64, pair: &[f64]| pair.iter().map(|end| sign * (end - central)).fold(0.0, f64::max);
                (central, [-1.0, 1.0].map(|sign| norm(&mut own.chunks(2).map(|pair| furthest(sign, pair)))))
            }
        };
        let of_parameters = norm(&mut parameters.chunks(2).map(|pair| (pair[0] - pair[1]) / 2.0));
        let deviations = if prescription == Prescription::Replicas { 1.0 } else { deviations(self.confidence_level) };
        let [down, up] = errors.map(|error| error.hypot(of_parameters) / deviations);
        Some([central - down, central + up])
    }
}

/// The z for which a normal distribution has this many per cent within ± z standard deviations.
fn deviations(per_cent: f64) -> f64 {
    // Newton's method on erf(z/√2) = √(2/π) e^(−z²/2) Σ z^(2n+1)/(2n+1)!!, which is concave, so that the steps only rise.
    (0..20).fold(0.0, |z: f64, _| {
        let terms = (1..100).scan(z, |term, n| Some(std::mem::replace(term, *term * z * z / f64::from(2 * n + 1))));
        z - terms.sum::<f64>() + per_cent / 100.0 * (PI / 2.0).sqrt() * (z * z / 2.0).exp()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_error_type_has_its_own_formula() {
        let values = [10.0, 13.0, 6.0, 14.0, 11.0];
        let half = |error: f64, central: f64| [central - error, central + error];
        for (error_type, confidence_level, expected) in [
            ("replicas", 90.0, half((38.0_f64 / 3.0).sqrt(), 11.0)),
            ("symmhessian", ONE_SIGMA, half(42_f64.sqrt(), 10.0)),
            ("hessian", ONE_SIGMA, [6.0, 15.0]),
            ("hessian", 90.0, [10.0 - 4.0 / 1.644_854, 10.0 + 5.0 / 1.644_854]),
            ("symmhessian+as", ONE_SIGMA, half(5_f64.hypot(1.5), 10.0)),
            ("unknown", ONE_SIGMA, [6.0, 14.0]),
            ("hessian+as+mb", ONE_SIGMA, [6.0, 14.0]),
        ] {
            let error_type = error_type.to_owned();
            let set = ErrorSet { set: String::new(), index: None, members: 5, error_type, confidence_level };
            approx::assert_relative_eq!(set.band(&values).unwrap()[..], expected[..], max_relative = 1e-6);
            assert!(set.band(&values[1..]).is_none());
        }
    }
}
