//! Help, man pages and completions, which all come from one definition.

use crate::common::{Shell, repository};

fn tools() -> Vec<String> {
    let files = repository().join("annotators/bin").read_dir().unwrap();
    files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect()
}

#[test]
fn the_help_of_every_tool_has_an_example_that_runs_it() {
    let shell = Shell::new();
    for tool in tools() {
        for flag in ["-h", "--help"] {
            let help = shell.ok(&format!("{tool} {flag}"));
            let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
            assert!(examples.contains(&format!(" {tool} ")), "{tool} {flag}:\n{help}");
        }
    }
}

#[test]
fn every_tool_prints_a_man_page_and_completions_with_every_long_flag_of_its_help() {
    let shell = Shell::new();
    for tool in tools() {
        let help = shell.ok(&format!("{tool} -h"));
        let options = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let flags: Vec<&str> = options
            .filter_map(|line| line.split_whitespace().take(2).find_map(|w| w.strip_prefix("--")))
            .collect();
        assert!(flags.contains(&"version"), "{help}");
        for (kind, start) in [
            ("man", format!(".TH {tool} 1")),
            ("bash", format!("_{tool}()")),
            ("zsh", format!("#compdef {tool}")),
            ("fish", format!("complete -c {tool}")),
        ] {
            let text = shell.ok(&format!("{tool} --generate {kind}")).replace("\\-", "-");
            for wanted in flags.iter().chain([&start.as_str()]) {
                assert!(text.contains(wanted), "{tool} --generate {kind} lacks {wanted}");
            }
        }
        shell.ok(&format!("{tool} --generate bash | bash -n"));
    }
}

#[test]
fn the_help_of_the_main_tools_reads_as_reviewed() {
    let shell = Shell::new();
    for tool in ["atria", "ptqrs", "ptwave", "pacann", "pafstudy"] {
        insta::assert_snapshot!(tool, shell.ok(&format!("COLUMNS=100 {tool} -h")));
    }
}

#[test]
fn the_help_of_the_analysing_tools_says_that_neural_networks_decide() {
    let shell = Shell::new();
    let help =
        |tool| Vec::from_iter(shell.ok(&format!("{tool} --help")).split_whitespace()).join(" ");
    for tool in ["atria", "ptqrs", "ptwave", "pacann"] {
        let help = help(tool);
        assert!(help.contains("neural networks") && help.contains("phasor-transformed"), "{help}");
    }
    assert!(help("ptwave").contains("With --plain, the phasor rules alone"));
}
