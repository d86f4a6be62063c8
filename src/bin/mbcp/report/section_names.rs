use mbcp::{Binding, Sdp, Section};

use super::escape;

/// What the text calls each section of a body, such as "1 (video)".
pub struct SectionNames(Vec<String>);

impl SectionNames {
    pub fn of(sdp: &Sdp<'_>) -> Self {
        let name = |it: &Section<'_>| escape(&format!("{} ({:.20})", it.index(), it.media()));
        Self(sdp.sections().iter().map(name).collect())
    }

    /// Such as "sections 0 (audio), 1 (video)".
    pub fn list(&self, indices: impl IntoIterator<Item = usize>) -> String {
        let names: Vec<_> = indices.into_iter().filter_map(|it| self.0.get(it)).cloned().collect();
        format!("section{} {}", if names.len() == 1 { "" } else { "s" }, names.join(", "))
    }

    /// The end of a floor's title, such as ", for section 0 (audio)".
    pub fn controlled_by(&self, bindings: &[Binding<'_>]) -> String {
        let mut streams: Vec<_> = bindings.iter().flat_map(Binding::streams).collect();
        streams.sort_unstable();
        streams.dedup();
        if streams.is_empty() { String::new() } else { format!(", for {}", self.list(streams)) }
    }
}
