//! How each error changes with each parameter, from trials that change all parameters at once.

/// A power of two, and more than there are parameters.
pub const TRIALS: usize = 64;

/// Whether a trial raises or lowers a parameter. These are Walsh functions, so any two parameters
/// agree in exactly half of a round's trials. Every other round mirrors the one before, which cancels
/// what pairs of parameters do together.
pub fn sign(round: usize, trial: usize, parameter: usize) -> f64 {
    let pattern = 1 + (parameter + 11 * (round / 2)) % (TRIALS - 1);
    if ((trial & pattern).count_ones() as usize + round).is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// The change in one error as each parameter is raised, over all rounds so far.
#[derive(Clone)]
pub struct Response {
    /// By parameter, the sum of each round's estimate.
    sums: Vec<f64>,
    /// The sum of the variances of those estimates.
    variance: f64,
    rounds: usize,
}

impl Response {
    pub fn new(parameters: usize) -> Self {
        Self { sums: vec![0.0; parameters], variance: 0.0, rounds: 0 }
    }

    /// Takes in the error in each trial of the next round.
    pub fn add_round(&mut self, errors: &[f64]) {
        let (count, mean) = (TRIALS as f64, errors.iter().sum::<f64>() / TRIALS as f64);
        let mut unexplained: f64 = errors.iter().map(|error| (error - mean).powi(2)).sum();
        for (parameter, sum) in self.sums.iter_mut().enumerate() {
            let signed = errors.iter().enumerate();
            let signed = signed.map(|(trial, error)| sign(self.rounds, trial, parameter) * error);
            let slope = signed.sum::<f64>() / count;
            *sum += slope;
            unexplained -= count * slope * slope;
        }
        self.variance += unexplained.max(0.0) / (count - 1.0 - self.sums.len() as f64) / count;
        self.rounds += 1;
    }

    /// By parameter. A slope is shrunk as far as chance explains it, or the search would chase noise.
    pub fn slopes(&self) -> Vec<f64> {
        let trusted = |sum: f64| sum * (1.0 - self.variance / (sum * sum)).max(0.0);
        self.sums.iter().map(|&sum| trusted(sum) / self.rounds as f64).collect()
    }
}
