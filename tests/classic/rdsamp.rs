use crate::brief;
use crate::common::Shell;

/// `ECG` has two samples a frame and starts invalid; the other signal has no name.
fn two_rates() -> Shell {
    let shell = Shell::new();
    shell.write(
        "r.hea",
        "r 2 100 3 10:00:00\nr.dat 80x2 10/mV 8 0 0 -115 0 ECG\nr.dat 80 2(1)/mmHg\n",
    );
    shell.write("r.dat", [0, 130, 129, 131, 132, 131, 125, 135, 133]);
    shell
}

#[test]
fn each_layout_has_its_headings_and_widths() {
    let shell = two_rates();
    for (flags, text) in [
        (
            "-v",
            "       sample #\t    ECG\t  sig 1\n              0\t -32768\t      1\n              1\t      4\t      3\n",
        ),
        (
            "-p -v -s 0",
            "   Elapsed time\t    ECG\n      (seconds)\t   (mV)\n          0.000\t      -\n          0.010\t  0.400\n",
        ),
        ("-Pd -f s1 -s 1", "[10:00:00.010]\t     1.00000000\n"),
        (
            "-c -v -pe -f s1",
            "'Elapsed time','ECG','sig 1'\n'hh:mm:ss.mmm','mV','mmHg'\n'0:00.010',0.400,1.000\n",
        ),
        ("-c -v -pS -s ecg -f s1", "'sample interval','ECG'\n'0.01 sec','mV'\n1,0.400\n"),
    ] {
        assert_eq!(shell.ok(&format!("rdsamp -r r -t s2 {flags}")), text, "{flags}");
    }
}

#[test]
fn flags_choose_the_rate_the_stretch_and_the_signals() {
    let shell = two_rates();
    for (flags, rows) in [
        ("-H -f s1 -l s3", "1,2,1|2,3,3|3,4,3"),
        ("-S ECG -l s1", "1,4,3"),
        ("-s 1 0 1 -f 0.02", "2,5,2,5"),
        ("-pm -f '[10:00:00.02]' -s 1", "0.00033,2.000"),
    ] {
        assert_eq!(brief(&shell.ok(&format!("rdsamp -r r -c {flags}"))), rows, "{flags}");
    }
    assert!(shell.fails(2, "rdsamp -r r -s V5").contains("0 ECG"));
    assert!(shell.fails(1, "rdsamp -r r -f 9").contains("ends at 0:00.030"));
}

#[test]
fn the_classic_shift_of_format_8_is_warned_of_and_can_be_turned_off() {
    let shell = Shell::new();
    shell.ok("seq 10 10 40 | wrsamp -O 8 -o r");
    let outcome = shell.run("rdsamp -r r -c -f s2");
    assert_eq!(outcome.stdout, "2,20\n3,30\n");
    assert!(outcome.stderr.contains("--true-levels"));
    assert_eq!(shell.ok("rdsamp -r r -c -f s2 --true-levels 2>&1"), "2,30\n3,40\n");
}
