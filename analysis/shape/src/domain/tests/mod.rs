//! Property tests of the domain against concrete heaps. `UMA_CASES` sets the number of cases.

mod concrete;
mod laws;
mod lockstep;
mod statements;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

fn check<S: Strategy>(
    default_cases: u32,
    strategy: S,
    test: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    let cases = std::env::var("UMA_CASES").map_or(default_cases, |cases| cases.parse().unwrap());
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 20_000, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    if let Err(failure) = runner.run(&strategy, test) {
        panic!("{failure}");
    }
}

#[test]
fn every_transfer_function_describes_the_concrete_result() {
    check(600, statements::program(), |program| lockstep::run(&program).map(drop));
}
