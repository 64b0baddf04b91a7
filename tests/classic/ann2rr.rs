use crate::{annotated, brief};

#[test]
fn intervals_are_between_beats_unless_flags_choose_otherwise() {
    let shell = annotated(&[("x", "10:+ 100:N 210:N 250:~ 330:N 460:V 500:t 600:N")]);
    for (flags, intervals) in [
        ("", "100|110|120|130|140"),
        ("-A", "10|90|110|40|80|130|40|100"),
        ("-c", "110|130"),
        ("-c -P N -p N", "110"),
        ("-P N -p N", "100|110|120|270"),
        ("-p V -V s -W -w -v m5 -i s8", "3.300 N 1.30000000 V 0.07667"),
        ("-f 2.2 -t 4.6 -V -W", "220 [0] 110|330 N 130"),
        ("-t 3 -i t -v T", "0:01.000 0:01.000|0:01.100 0:02.100"),
    ] {
        assert_eq!(brief(&shell.ok(&format!("ann2rr -r r -a x {flags}"))), intervals, "{flags}");
    }
}

#[test]
fn rounded_intervals_still_add_up_to_the_elapsed_time() {
    let shell = annotated(&[("x", "140:N 280:N 420:N 560:N 700:N")]);
    assert_eq!(brief(&shell.ok("ann2rr -r r -a x -i s0")), "1|2|1|2|1");
}
