//! Prints a record's summary: `cargo run -p atria-analysis --example analyse -- RECORD`.

use atria_analysis::{Analysis, Options, Recording, columns};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let record = std::env::args().nth(1).ok_or("name a record, such as fixtures/rhythms")?;
    let analysis = Analysis::of(&Recording::open(&record)?, Options::default())?;
    let row = analysis.summary()?;
    for column in [columns::BEATS, columns::PAC, columns::AF_BURDEN, columns::P_DUR_SINUS_MEAN] {
        println!("{:<18}{:>7.1} {}", column.name(), row.number(column), column.unit());
    }
    for warning in analysis.warnings().into_iter().chain(row.warnings()) {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
