//! The tables of one parameter, for snapshots that are read beside a specification.

use mbcp::{Diagnostics, Role, Severity};

/// An offer, and what it meets: lines of a policy file, or a peer's answer.
pub type Case<'a> = (&'a str, &'a str);

/// `run` gives our answer, the agreed value, its reason and the faults.
pub fn answering<F: Copy + ToString>(
    formats: [F; 2],
    cases: &[Case<'_>],
    run: impl Fn(Case<'_>, F, Role) -> [String; 4],
) -> String {
    let heading = ["format", "offerer", "offer", "policy", "our answer", "agreed", "why", "faults"];
    let mut lines = vec![heading.map(str::to_owned)];
    for &case in cases {
        let rows = where_they_differ(formats, |format, by| run(case, format, by));
        lines.extend(rows.into_iter().map(|(format, by, [answer, agreed, why, faults])| {
            [format, by, case.0.into(), case.1.into(), answer, agreed, why, faults].map(or_dash)
        }));
    }
    format!("## Answering\n\n{}", table(&lines))
}

/// `run` gives the agreed value, its reason and the faults.
pub fn checking<F: Copy + ToString>(
    formats: [F; 2],
    cases: &[Case<'_>],
    run: impl Fn(Case<'_>, F, Role) -> [String; 3],
) -> String {
    let heading = ["format", "offerer", "offer", "peer's answer", "agreed", "why", "faults"];
    let mut lines = vec![heading.map(str::to_owned)];
    for &case in cases {
        let rows = where_they_differ(formats, |format, by| run(case, format, by));
        lines.extend(rows.into_iter().map(|(format, by, [agreed, why, faults])| {
            [format, by, case.0.into(), case.1.into(), agreed, why, faults].map(or_dash)
        }));
    }
    format!("## Checking\n\n{}", table(&lines))
}

/// The warnings and errors of each list, after that list's label.
pub fn faults(found: &[(&str, &Diagnostics)]) -> String {
    let faults = found.iter().flat_map(|(body, list)| {
        let grave = list.iter().filter(|it| it.severity() > Severity::Note);
        grave.map(move |it| format!("{body}{}[{}]", it.severity(), it.code()))
    });
    faults.collect::<Vec<_>>().join(", ")
}

fn or_dash(text: String) -> String {
    if text.is_empty() { "-".to_owned() } else { text }
}

/// A Markdown table whose first row is its heading.
fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |cells: [String; N]| format!("| {} |\n", cells.join(" | "));
    let padded = |row: &[String; N]| std::array::from_fn(|n| format!("{:1$}", row[n], width(n)));
    let mut lines: Vec<_> = rows.iter().map(|row| line(padded(row))).collect();
    lines.insert(1, line(std::array::from_fn(|column| "-".repeat(width(column)))));
    lines.concat()
}

/// Runs a case under two formats and from both offerers, and joins the rows that come out alike.
/// Each result is the format, the offerer, and the cells.
fn where_they_differ<F: Copy + ToString, T: PartialEq>(
    formats: [F; 2],
    run: impl Fn(F, Role) -> T,
) -> Vec<(String, String, T)> {
    let from = |offerer| {
        let [first, second] = formats.map(|format| (format.to_string(), run(format, offerer)));
        if first.1 == second.1 { vec![("both".to_owned(), first.1)] } else { vec![first, second] }
    };
    let (client, server) = (from(Role::Client), from(Role::Server));
    let offerers = match client == server {
        true => vec![("either", client)],
        false => vec![("client", client), ("server", server)],
    };
    let rows = offerers.into_iter().flat_map(|(offerer, rows)| {
        rows.into_iter().map(move |(format, cells)| (format, offerer.to_owned(), cells))
    });
    rows.collect()
}
