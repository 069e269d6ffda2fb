//! The way to the machine-code back end.

use std::sync::LazyLock;

use super::Translator;
use crate::diagnostic::{Findings, Rejected};
use crate::machine_code::{self, Image, Unit, library};
use crate::options::Language;
use crate::source::{Source, Span};

/// The same for every program, and far longer than most.
static LIBRARY: LazyLock<Result<Unit, Rejected>> = LazyLock::new(|| {
    Ok(Translator::new().inserting(library::inserted).unit(library::sources())?.0)
});

impl Translator {
    /// Compiles a complete MAD program for the IBM 7090.
    #[doc(hidden)]
    pub fn image(&self, sources: impl IntoIterator<Item = Source>) -> Result<Image, Rejected> {
        let (user, mut findings) = self.clone().complete().unit(sources.into_iter().collect())?;
        let library = LIBRARY.as_ref().map_err(|rejected| Rejected(rejected.0.clone()))?;
        let language = user.sources().iter().find_map(|source| self.language_of(source));
        let image = if language == Some(Language::Mad) {
            machine_code::compile(&user, library, self.storage, &mut findings)
        } else {
            findings.error(Span::default(), "only MAD can be compiled for the IBM 7090");
            None
        };
        let diagnostics = findings.into_diagnostics(user.sources());
        let Some(mut image) = image else { return Err(Rejected(diagnostics)) };
        image.warnings = diagnostics;
        Ok(image)
    }

    fn unit(&self, mut sources: Vec<Source>) -> Result<(Unit, Findings), Rejected> {
        let mut findings = Findings::default();
        match self.lower(&mut sources, &mut findings) {
            Some(program) => Ok((Unit::new(program, sources), findings)),
            None => Err(Rejected(findings.into_diagnostics(&sources))),
        }
    }
}
