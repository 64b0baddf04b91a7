//! Our tools beside those of the WFDB Software Package, on real records.

use crate::common::{Shell, database};

const SIGNAL_FLAGS: &str = "-t 9|-p -v -f 3 -t 9|-P -c -v -l 2|-pd -v -t 2|-pe -c -v -t 2|-pm -t 2|\
    -ph -v -t 2|-pS -v -f s77 -l s9|-X -t 1|-H -s 1 0 0 -t 2|-S 0 -l 1";
const LISTING_FLAGS: &str =
    "|-v -e -f 2 -t 11:00|-x -v|-f 0|-f a1 -t b3|-f 2 -t '#2'|-p N V +|-n 1 -c 0 -s 0";
const INTERVAL_FLAGS: &str =
    "|-A -f 2 -t 12:00|-i s8 -V s|-i m -v|-c -P N -p N -i s|-w -W -v t -V T|-P N -p A V -v h";
const COMPARISON_FLAGS: &str = "|-f 0 -S -|-c -|-C - -t 0|-l - -|-L a b; cat a b|-f 0 -t 10:00 -w 0.05|\
    -o; rdann -r $R -a bxb|-O -f 0; rdann -r $R -a bxb";
const WRITING_FLAGS: &str =
    "-F 360 1 2|-z -O 24 -G 1000|-O 32 -x 3 -d 2|-O 61 -f 5 -t 50 1|-O 160 2|-O 311 -x 0.01 1";

#[test]
#[ignore = "needs ATRIA_DATA, and the WFDB Software Package's programs in the folder WFDB_TOOLS"]
fn every_flag_prints_what_the_wfdb_software_package_prints() {
    let tools = std::env::var("WFDB_TOOLS").expect("set WFDB_TOOLS");
    let edit = "rdann -r $R -a $A | awk 'NR%37' | sed '0~5s/ [AV] / N /' | wrann -r $R -a test";
    let mut differences = Vec::new();
    for (name, annotator) in
        [("mitdb", "atr"), ("svdb", "atr"), ("qtdb", "pu0"), ("ludb", "ii"), ("afpdb", "qrs")]
    {
        let folder = database(name);
        let records = std::fs::read_to_string(folder.join("RECORDS")).unwrap();
        for record in records
            .lines()
            .filter(|it| folder.join(format!("{it}.{annotator}")).exists())
            .step_by(25)
        {
            let compared = if annotator == "atr" { COMPARISON_FLAGS } else { "-f 0 -S -" };
            for (template, flags) in [
                ("rdsamp -r $R FLAGS", SIGNAL_FLAGS),
                ("rdann -r $R -a $A FLAGS", LISTING_FLAGS),
                ("rdann -r $R -a $A | wrann -r $R -a copy; od -tx1 $R.copy", ""),
                ("ann2rr -r $R -a $A FLAGS", INTERVAL_FLAGS),
                (&format!("{edit}; bxb -r $R -a $A test FLAGS"), compared),
                (
                    "rdsamp -r $R -t 2 > in; wrsamp -i in -o w FLAGS; od -tx1 w.hea w.dat",
                    WRITING_FLAGS,
                ),
            ] {
                for flags in flags.split('|') {
                    let script =
                        format!("R={record}; A={annotator}; {}", template.replace("FLAGS", flags));
                    let theirs =
                        Shell::reading(&folder).ok(&format!("PATH='{tools}':$PATH; {script}"));
                    if Shell::reading(&folder).run(&script).stdout != theirs {
                        differences.push(script);
                    }
                }
            }
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}
