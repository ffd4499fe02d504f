//! The flags for printing matches as a table.

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Tables")]
pub struct Table {
    /// Print a row for each match and a column for each group, as CSV
    #[arg(long, group = "table")]
    csv: bool,
    /// The same, with tabs between the cells
    #[arg(long, group = "table")]
    tsv: bool,
    /// The header of the groups' columns, in place of their names or numbers
    #[arg(long, value_name = "A,B,C", requires = "table")]
    pub names: Option<String>,
    /// Put no `'` before a cell that a spreadsheet would run as a formula
    #[arg(long, requires = "table")]
    pub raw_cells: bool,
}

impl Table {
    /// `None` if no table is wanted.
    pub fn delimiter(&self) -> Option<u8> {
        self.csv.then_some(b',').or(self.tsv.then_some(b'\t'))
    }
}
