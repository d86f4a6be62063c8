//! Aligned columns, for snapshots that are read beside a specification.

/// A Markdown table whose first row is its heading.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |cells: [String; N]| format!("| {} |\n", cells.join(" | "));
    let padded = |row: &[String; N]| std::array::from_fn(|n| format!("{:1$}", row[n], width(n)));
    let mut lines: Vec<_> = rows.iter().map(|row| line(padded(row))).collect();
    lines.insert(1, line(std::array::from_fn(|column| "-".repeat(width(column)))));
    lines.concat()
}

/// Runs a case under two formats and from both offerers, and joins the rows that come out alike.
/// Each result is the format, the offerer, and the cells.
pub fn where_they_differ<F: Copy + ToString, T: PartialEq>(
    formats: [F; 2],
    run: impl Fn(F, mbcp::Role) -> T,
) -> Vec<(String, String, T)> {
    let from = |offerer| {
        let [first, second] = formats.map(|format| (format.to_string(), run(format, offerer)));
        if first.1 == second.1 { vec![("both".to_owned(), first.1)] } else { vec![first, second] }
    };
    let (client, server) = (from(mbcp::Role::Client), from(mbcp::Role::Server));
    let offerers = match client == server {
        true => vec![("either", client)],
        false => vec![("client", client), ("server", server)],
    };
    let rows = offerers.into_iter().flat_map(|(offerer, rows)| {
        rows.into_iter().map(move |(format, cells)| (format, offerer.to_owned(), cells))
    });
    rows.collect()
}
