//! The commands and links of the README and of `docs/`.
//!
//! A block fenced `sh` is run. One that needs a download, an install or cargo is fenced `shell`.

use std::path::PathBuf;

use rayon::prelude::*;

use crate::common::{Shell, repository};

fn pages() -> Vec<(PathBuf, String)> {
    let files = ["", "docs"].into_iter().flat_map(|it| repository().join(it).read_dir().unwrap());
    let paths = files.map(|file| file.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn blocks(page: &str) -> impl Iterator<Item = &str> {
    page.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0)
}

#[test]
fn the_commands_of_each_page_succeed_in_order() {
    let run = |(path, page): &(PathBuf, String)| {
        let shell = Shell::new();
        shell.ok(&format!("cp -r '{}' .", repository().join("fixtures").display()));
        if page.contains("holter.") {
            crate::own_files::write(&shell);
        }
        for block in blocks(page) {
            let outcome = shell.run(block);
            assert_eq!(outcome.code, Some(0), "{}\n{block}{}", path.display(), outcome.stderr);
        }
        blocks(page).count()
    };
    assert!(pages().par_iter().map(run).sum::<usize>() >= 15);
}

#[test]
fn every_link_to_a_file_leads_to_one() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            if !path.with_file_name(target).exists() {
                broken.push(format!("{}: {target}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
