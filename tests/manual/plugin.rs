//! The example plugin of `docs/architecture.md`, which is kept in `examples/prr/`.

use atria_plugins::Beat;

#[allow(dead_code, reason = "the tool is compiled here, and is not run")]
#[path = "../../examples/prr/main.rs"]
mod prr;

#[test]
fn the_page_shows_the_example_that_is_compiled() {
    let blocks = include_str!("../../docs/architecture.md").split("```rust\n").skip(1);
    let blocks = Vec::from_iter(blocks.map(|rest| rest.split_once("```").unwrap().0));
    let method = include_str!("../../examples/prr/pause.rs");
    assert_eq!(blocks, [method, include_str!("../../examples/prr/main.rs")]);
}

#[test]
fn the_example_method_takes_the_longest_interval_that_spans_no_gap() {
    let mut beats = [0.0, 1.0, 2.5, 9.0].map(Beat::at);
    beats[3].after_gap = true;
    assert_eq!(prr::pause::longest(&beats), 1500.0);
}
