//! Turns the rows of one record into what the user sees: cells, warnings and a report.

use anyhow::Result;
use atria_analysis::{Analysis, Row, Series, Value, columns};
use atria_plugins::study::Model;
use atria_report::{Request, record_page};

use super::Flags;
use super::renewal::{self, Places};
use crate::batch::{self, Cells, Job};
use crate::files;
use crate::tools::pafstudy::saved;

/// The record's job, and the model to apply to its rows.
pub(super) struct Printer<'a> {
    pub job: &'a Job,
    pub model: Option<&'a Model>,
}

impl Printer<'_> {
    /// Warns of `rows`, and gives their cells. A list of RR intervals has no `analysis`.
    pub fn rows(&self, rows: &[Row], analysis: Option<&Analysis>) -> Result<Vec<Cells>> {
        self.job.log.on_rows(&self.job.name, rows);
        rows.iter().map(|row| self.cells(row, analysis)).collect()
    }

    /// What the model, if there is one, says of `row`.
    fn model_columns(
        &self,
        row: &Row,
        analysis: Option<&Analysis>,
    ) -> Result<Vec<(String, Value)>> {
        let Some(model) = self.model else { return Ok(Vec::new()) };
        let features = analysis.map_or(Series::new(&[], &[], &[]), |it| row.features(it));
        saved::apply(model, row, features, &self.job.passed_on)
    }

    /// Every column of `row`, with the model's in the place that they were released in.
    fn cells(&self, row: &Row, analysis: Option<&Analysis>) -> Result<Cells> {
        let mut cells = batch::cells_with_warnings(self.job, row, &columns::all());
        let of_model = self.model_columns(row, analysis)?;
        let place = cells.iter().take_while(|(name, _)| *name != columns::CLEAN_S.name()).count();
        cells.splice(place..place, of_model.into_iter().map(|(name, it)| (name, batch::cell(it))));
        Ok(cells)
    }

    /// Writes the report to its place among `places`. `whole` is the row of the whole record.
    pub fn report(
        &self,
        places: &Places,
        analysis: &Analysis,
        whole: &Row,
        flags: &Flags,
    ) -> Result<()> {
        let mut request = Request::default();
        request.name = Some(&self.job.name);
        request.annotator = flags.labels.input.annotator.as_deref();
        request.show_patient = flags.show_patient;
        request.settings = flags.listed(self.job);
        request.more_columns = self.model_columns(whole, Some(analysis))?;
        request.renewal = Some(renewal::command(flags, self.job, places));
        files::write_page(places.page, &record_page(analysis, whole, request)?)
    }
}
