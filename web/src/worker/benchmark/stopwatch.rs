//! Times work that is far shorter than a tick of the browser's clock.

use fastrand::Rng;
use web_sys::Performance;

use crate::api::benchmark::Spread;

/// A batch is short, so that most escape the other programs on the machine, but spans some ticks.
const BATCH_TICKS: f64 = 10.0;
const SHORTEST_BATCH_MS: f64 = 1.0;
const LONGEST_BATCH_MS: f64 = 30.0;
/// Meanwhile the browser compiles a job anew, with its optimiser.
const WARM_UP_MS: f64 = 15.0;
const MEASURING_MS: f64 = 75.0;
/// Enough for quartiles, where a coarse clock makes batches long.
const FEWEST_BATCHES: usize = 5;
/// Reading the clock costs more than a short check, so a batch reads it about this often.
const READINGS: usize = 40;

/// Does some work once. It must hand its result to `black_box`, or the work may be left out.
pub type Job<'a> = Box<dyn FnMut() + 'a>;

/// The nanoseconds that each job takes.
pub fn time(jobs: Vec<Job>) -> Vec<Spread> {
    let clock = Clock::new();
    let mut runners: Vec<_> = jobs.into_iter().map(Runner::new).collect();
    take_turns(&mut runners, &clock, WARM_UP_MS);
    for runner in &mut runners {
        runner.nanoseconds.clear();
    }
    take_turns(&mut runners, &clock, MEASURING_MS);
    runners.into_iter().map(Runner::spread).collect()
}

/// A batch each in turn, so that a busy moment on the machine falls on all of them.
fn take_turns(runners: &mut [Runner], clock: &Clock, ms_each: f64) {
    let end = clock.now() + ms_each * runners.len() as f64;
    let mut rng = Rng::with_seed(super::seed());
    let mut order: Vec<_> = runners.iter_mut().collect();
    let mut rounds = 0;
    while rounds < FEWEST_BATCHES || clock.now() < end {
        // In a fixed order, the system's time slices can end in the same jobs round after round.
        rng.shuffle(&mut order);
        for runner in &mut order {
            runner.run_batch(clock);
        }
        rounds += 1;
    }
}

struct Clock {
    performance: Performance,
    batch_ms: f64,
}

impl Clock {
    fn new() -> Self {
        let performance = crate::worker::scope().performance().expect("a worker has a clock");
        let clock = Self { performance, batch_ms: SHORTEST_BATCH_MS };
        // The shorter of two, in case the worker is interrupted in one.
        let [first, second, third] = [(); 3].map(|()| clock.next_tick());
        let tick_ms = f64::min(second - first, third - second);
        let batch_ms = (BATCH_TICKS * tick_ms).clamp(SHORTEST_BATCH_MS, LONGEST_BATCH_MS);
        Self { batch_ms, ..clock }
    }

    fn now(&self) -> f64 {
        self.performance.now()
    }

    fn next_tick(&self) -> f64 {
        let before = self.now();
        loop {
            let now = self.now();
            if now > before {
                return now;
            }
        }
    }
}

struct Runner<'a> {
    job: Job<'a>,
    runs_per_reading: usize,
    /// For each batch, the time of one run.
    nanoseconds: Vec<f64>,
}

impl<'a> Runner<'a> {
    fn new(job: Job<'a>) -> Self {
        Self { job, runs_per_reading: 1, nanoseconds: Vec::new() }
    }

    /// A batch starts at a tick and ends just after one, which makes the most of a coarse clock.
    fn run_batch(&mut self, clock: &Clock) {
        let start = clock.next_tick();
        let (mut runs, mut elapsed) = (0, 0.0);
        while elapsed < clock.batch_ms {
            for _ in 0..self.runs_per_reading {
                (self.job)();
            }
            runs += self.runs_per_reading;
            elapsed = clock.now() - start;
        }
        self.nanoseconds.push(elapsed * 1e6 / runs as f64);
        self.runs_per_reading = runs.div_ceil(READINGS);
    }

    fn spread(mut self) -> Spread {
        self.nanoseconds.sort_unstable_by(f64::total_cmp);
        let batches = self.nanoseconds.len();
        let [low, median, high] = [1, 2, 3].map(|quarter| self.nanoseconds[quarter * batches / 4]);
        Spread { low, median, high, batches }
    }
}
