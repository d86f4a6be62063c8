//! Runs `mbcp` on files that a test has written.

use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs in a folder that holds just these files.
    pub fn new(arguments: &[&str], files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        let stdin =
            std::fs::File::open(folder.path().join("stdin")).map_or(Stdio::null(), Stdio::from);
        let mut command = Command::new(env!("CARGO_BIN_EXE_mbcp"));
        let output = command.args(arguments).current_dir(&folder).stdin(stdin).output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// `mbcp COMMAND file --json`.
    pub fn json(command: &str, file: impl AsRef<[u8]>) -> Self {
        Self::new(&[command, "file", "--json"], &[("file", file.as_ref())])
    }

    pub fn records(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The value at a JSON pointer, from each record that has one.
    pub fn each(&self, pointer: &str) -> Vec<Value> {
        self.records().iter().filter_map(|record| record.pointer(pointer).cloned()).collect()
    }

    /// Every diagnostic, as `code line:column`, or the code alone where it has no place.
    pub fn diagnostics(&self) -> Vec<String> {
        let lists = self.each("/diagnostics");
        let describe = |diagnostic: &Value| {
            let code = diagnostic["code"].as_str().unwrap();
            match diagnostic["line"].as_u64() {
                Some(line) => format!("{code} {line}:{}", diagnostic["column"]),
                None => code.to_owned(),
            }
        };
        lists.iter().flat_map(|list| list.as_array().unwrap()).map(describe).collect()
    }

    /// Looks for words on standard error, however they are wrapped.
    #[track_caller]
    pub fn assert_says(&self, words: &str) {
        let said = self.stderr.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(said.contains(words), "{words:?} is not in {said:?}");
    }
}
