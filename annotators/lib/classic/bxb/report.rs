//! The reports of `bxb`. Other programs, such as `sumstats`, read their exact layout.
//!
//! A report is drawn from a matrix of counts. Its rows are the beats' classes in the reference, and
//! its columns their classes under test. A class is a letter: `N` normal, `S` supraventricular,
//! `V` ventricular, `F` fusion, `Q` paced or unknown, `O` no beat, and `X` no beat because that
//! annotator was shut down, having declared the signal unreadable.

use super::tally::Tally;

/// The classes that are beats.
const BEATS: &str = "NSVFQ";
/// Those, and the two classes of a beat that is absent.
const ANY: &str = "NSVFQOX";

/// The comparison of two annotators on one record.
pub struct Report<'a> {
    /// The matrix of counts.
    pub tally: Tally,
    /// Whether supraventricular beats and the RR error are shown.
    pub full: bool,
    pub record: &'a str,
    /// Samples a second.
    pub rate: f64,
    /// Samples in which the annotator under test was shut down.
    pub shutdown: i64,
}

/// A part of a whole, as a report names and rounds it.
struct Share {
    name: String,
    part: u64,
    whole: u64,
    decimals: usize,
}

impl Share {
    /// Six characters wide, and a dash if there is no whole.
    fn percent(&self) -> String {
        match self.whole {
            0 => format!("{:>6}", "-"),
            whole => format!("{:6.*}", self.decimals, 100.0 * self.part as f64 / whole as f64),
        }
    }

    /// Its line on a page, such as `QRS sensitivity:  99.50% (199/200)`.
    fn line(&self) -> String {
        let sign = if self.whole == 0 { ' ' } else { '%' };
        format!("{:>26}: {}{sign} ({}/{})\n", self.name, self.percent(), self.part, self.whole)
    }
}

impl Report<'_> {
    /// The classes that the report tells apart, among the space-separated `letters`.
    fn shown<'a>(&self, letters: &'a str) -> impl Iterator<Item = &'a str> {
        letters.split(' ').filter(|&class| self.full || class != "S")
    }

    /// `part` and `whole` each name the rows and the columns of the matrix that they sum.
    fn share(&self, name: &str, part: (&str, &str), whole: (&str, &str)) -> Share {
        let count = |(rows, columns)| self.tally.count(rows, columns);
        Share { name: name.to_owned(), part: count(part), whole: count(whole), decimals: 2 }
    }

    /// Sensitivities and predictivities. VEB and SVEB are ventricular and supraventricular ectopic beats.
    fn detection(&self) -> Vec<Share> {
        let mut shares = vec![
            self.share("QRS sensitivity", (BEATS, BEATS), (BEATS, ANY)),
            self.share("QRS positive predictivity", (BEATS, BEATS), (ANY, BEATS)),
            self.share("VEB sensitivity", ("V", "V"), ("V", ANY)),
            self.share("VEB positive predictivity", ("V", "V"), ("NSVOX", "V")),
        ];
        if self.full {
            shares.push(self.share("SVEB sensitivity", ("S", "S"), ("S", ANY)));
            shares.push(self.share("SVEB positive predictivity", ("S", "S"), ("NSVFOX", "S")));
        } else {
            let mut rate = self.share("VEB false positive rate", ("NSOX", "V"), ("NSFQOX", "NSFQ"));
            (rate.whole, rate.decimals) = (rate.whole + rate.part, 3);
            shares.push(rate);
        }
        shares
    }

    /// The shares of the reference beats that fell where the annotator under test was shut down.
    fn missed_in_shutdown(&self) -> Vec<Share> {
        let share = |name, rows| {
            self.share(&format!("{name} missed in shutdown"), (rows, "X"), (rows, ANY))
        };
        let classes = self.shown("N S V F").map(|class| share(class, class));
        // The classic tool leaves supraventricular beats out of this count where they are a class.
        [self.share("Beats missed in shutdown", ("NVFQ", "X"), (BEATS, ANY))]
            .into_iter()
            .chain(classes)
            .collect()
    }

    /// The RMS error of the RR intervals in ms, if any could be compared.
    fn interval_error(&self) -> Option<String> {
        self.tally.interval_error().map(|error| format!("{:6.2}", error * 1000.0 / self.rate))
    }

    fn shutdown_seconds(&self) -> i64 {
        (self.shutdown as f64 / self.rate).round() as i64
    }

    /// The standard report, or the condensed one.
    pub fn page(&self, reference: &str, test: &str, condensed: bool) -> String {
        let mut page = format!(
            "Beat-by-beat comparison results for record {}\nReference annotator: {reference}\n     \
             Test annotator: {test}\n\n",
            self.record
        );
        page += &if condensed { self.condensed_matrix() } else { self.matrix() };
        page += "\n";
        page.extend(self.detection().iter().map(Share::line));
        if self.full {
            let error = self.interval_error().map_or("     -".into(), |error| error + " ms");
            page += &format!("     RMS RR interval error: {error}");
        }
        page += "\n\n";
        page.extend(self.missed_in_shutdown().iter().map(Share::line));
        page + &format!("       Total shutdown time: {:5} seconds\n", self.shutdown_seconds())
    }

    /// The matrix with a row and a column for each class.
    fn matrix(&self) -> String {
        let classes: Vec<_> = self.shown("N S V F Q O X").collect();
        let heading: String =
            classes.iter().map(|class| format!("{:>5}", class.to_lowercase())).collect();
        let mut text =
            format!("               Algorithm\n    {heading}\n   _{}\n", "_".repeat(heading.len()));
        text.extend(classes.iter().map(|row| format!(" {row} |{}\n", self.cells(row, &classes))));
        text
    }

    /// The matrix in which some classes are summed.
    fn condensed_matrix(&self) -> String {
        let columns: Vec<_> = self.shown("NFQ S V OX").collect();
        let heading = if self.full { "n+f+q    s    v  o+x" } else { "n+f+q    v  o+x" };
        let mut text =
            format!("         Algorithm\n      {heading}\n     _{}\n", "_".repeat(heading.len()));
        text.extend(
            self.shown("N S V F+Q O+X")
                .map(|row| format!(" {row:^3} |{}\n", self.cells(row, &columns))),
        );
        text
    }

    /// A row of a matrix. A beat that neither side has cannot be counted.
    fn cells(&self, row: &str, columns: &[&str]) -> String {
        let absent = |classes: &str| classes.starts_with(['O', 'X']);
        let possible = columns.iter().filter(|column| !(absent(row) && absent(column)));
        possible.map(|column| format!(" {:4}", self.tally.count(row, column))).collect()
    }

    /// The heading of the table of beats, which has a line for each record.
    pub fn beat_heading(&self) -> &'static str {
        if self.full {
            "Record Nn' Sn' Vn' Fn' On'  Ns  Ss  Vs  Fs' Os' Nv  Sv   Vv  Fv' Ov' No' So' Vo' Fo'  \
             Q Se   Q +P   V Se   V +P   S Se   S +P RR err\n"
        } else {
            "Record Nn' Vn' Fn' On'  Nv   Vv  Fv' Ov' No' Vo' Fo'  Q Se   Q +P   V Se   V +P  V FPR\n"
        }
    }

    /// The counts and the rates of a record's line in the table of beats.
    pub fn beat_line(&self) -> [String; 2] {
        let mut counts = format!("{:>4}", self.record);
        for column in self.shown("NFQ S V OX") {
            for row in self.shown("N S V FQ OX").filter(|&row| (row, column) != ("OX", "OX")) {
                let width = match (row, column) {
                    ("N", "NFQ") => 5,
                    ("V", "V") => 4,
                    _ => 3,
                };
                counts += &format!(" {:width$}", self.tally.count(row, column));
            }
        }
        let mut rates: Vec<_> = self.detection().iter().map(Share::percent).collect();
        rates.extend(self.full.then(|| self.interval_error().unwrap_or("    -".into())));
        [counts, format!(" {}\n", rates.join(" "))]
    }

    /// The heading of the table of shutdowns.
    pub fn shutdown_heading(&self) -> &'static str {
        if self.full {
            "Record Nx   Sx   Vx   Fx   Qx  % beats  % N    % S    % V    % F   Total Shutdown\n\
             \x20                               missed missed missed missed missed      Time\n"
        } else {
            "Record Nx   Vx   Fx   Qx  % beats  % N    % V    % F   Total Shutdown\n\
             \x20                          missed missed missed missed      Time\n"
        }
    }

    /// The counts and the shares of a record's line in the table of shutdowns.
    pub fn shutdown_line(&self) -> [String; 2] {
        let missed: String = self
            .shown("N S V F Q")
            .map(|row| format!(" {:4}", self.tally.count(row, "X")))
            .collect();
        let shares: String =
            self.missed_in_shutdown().iter().map(|it| format!(" {}", it.percent())).collect();
        let totals = ["N", "S", "V", "F", "Q"].map(|row| self.tally.count(row, ANY).to_string());
        let seconds = self.shutdown_seconds();
        [
            format!("{:>4}{missed}  ", self.record),
            format!("{shares} {seconds:4} seconds {}\n", totals.join(" ")),
        ]
    }
}
