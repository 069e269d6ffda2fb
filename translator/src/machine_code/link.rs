//! Puts the program, the library and the monitor in core, and assembles them.

use super::deck::{Line, Section};
use super::image::{DRIVES, EXIT, Image};
use super::routine::Coder;
use super::{Compiler, Side, library, operations};
use crate::assembler::{Assembler, CORE_WORDS, Card};
use crate::diagnostic::Findings;
use crate::ir::{Const, Event, Role};
use crate::source::Span;

/// The least room for records and formats: enough for a line and an ordinary format.
const LEAST_POOL: i64 = 600;
/// The room for them when the program takes the rest of core for itself.
const SHARED_POOL: i64 = 1500;

const BELOW: [Section; 5] =
    [Section::Variables, Section::Constants, Section::Working, Section::Library, Section::Program];

impl Compiler<'_> {
    pub(super) fn link(mut self) -> Option<Image> {
        let program = &self.user.program;
        let top = self.place_areas();
        let start = self.routine(Side::User, program.main?);
        let report = self.routine(Side::Library, self.library_routine(library::REPORT)?);
        self.deck.add(Section::Program, Line::new(".USER", "BSS", 0));
        library::MONITOR
            .lines()
            .for_each(|card| self.deck.add(Section::Library, Line::parse(card)));
        while let Some((side, id)) = self.pending.pop_front() {
            Coder::compile(&mut self, side, id);
        }
        self.deck.add(Section::Synonyms, Line::new(".TELL", "SYN", report));
        self.add_tables();
        self.warn_of_code_12();

        let words = BELOW.map(|section| self.deck.words(section) as i64);
        let end = i64::from(program.library.core.0) + words.iter().sum::<i64>() + 2;
        if top - end < LEAST_POOL {
            self.too_large(end + LEAST_POOL + CORE_WORDS - top, words);
        }
        if self.findings.has_errors() {
            return None;
        }
        let pool = if self.takes_free_core() { SHARED_POOL.min(top - end) } else { top - end };
        self.deck.add(Section::Working, Line::new(".ROOM", "PZE", pool));
        self.deck.add(Section::Working, Line::new(".FREE", "PZE", end + pool));
        self.deck.add(Section::Synonyms, Line::new(".POOL", "SYN", end + pool - 1));
        self.assemble(&start)
    }

    fn add_tables(&mut self) {
        let labels = &self.user.program.labels;
        self.deck.add(Section::Constants, Line::new(".NLABS", "PZE", labels.len()));
        self.deck.add(Section::Constants, Line::new(".LABEL", "TRA", ".NOWAY"));
        for label in labels.indices() {
            let landing = self.landings.get(&label).map_or(".NOWAY", String::as_str);
            self.deck.add(Section::Constants, Line::new("", "TRA", landing));
        }
        for (symbol, text) in library::MESSAGES {
            let pointer = self.message(text);
            self.deck.add(Section::Synonyms, Line::new(symbol, "SYN", pointer));
        }
        for table in [".TAPES", ".EXTNT", ".MODES", ".CHANG"] {
            let size = if self.uses(library::USES_TAPES) { DRIVES } else { 0 };
            self.deck.add(Section::Working, Line::new("", "BSS", size));
            self.deck.add(Section::Working, Line::new(table, "BSS", 0));
        }
    }

    fn warn_of_code_12(&mut self) {
        let program = &self.user.program;
        let has_it =
            |it: &Const| matches!(it, Const::Text(text) | Const::Str(text) if text.contains('^'));
        let presets = program.variables.iter().flat_map(|variable| &variable.presets);
        let mut found = presets.flat_map(|preset| &preset.values).any(has_it);
        for routine in &program.routines {
            routine.walk(&mut |event| found |= matches!(event, Event::Const(it) if has_it(it)));
        }
        if let Some(main) = program.main.filter(|_| found) {
            let message = "a BCD tape has no code for ^, so the machine will print it as 0";
            self.findings.warning(program.routines[main].span, message);
        }
    }

    fn uses(&self, builtins: &[&str]) -> bool {
        builtins.iter().any(|builtin| self.used.contains(builtin))
    }

    fn takes_free_core(&self) -> bool {
        let mut takes = false;
        for routine in &self.user.program.routines {
            routine.walk(&mut |event| takes |= matches!(event, Event::Const(Const::FreeCore)));
        }
        takes
    }

    fn too_large(&mut self, needed: i64, [variables, constants, working, library, code]: [i64; 5]) {
        let program = &self.user.program;
        let variables = variables + self.deck.words(Section::Common) as i64;
        let span = program.main.map(|main| program.routines[main].span).unwrap_or_default();
        let message = format!(
            "the program needs {needed} words, and the IBM 7090 has {CORE_WORDS}: its variables \
             take {variables}, its code {code}, the library {library}, and constants and working \
             storage {}",
            constants + working + LEAST_POOL
        );
        let finding = self.findings.error(span, message);
        let statics = program.variables.iter().filter(|it| matches!(it.role, Role::Static { .. }));
        let largest = statics.filter_map(|it| Some((it.length?, &it.name))).max();
        if let Some((length, name)) = largest.filter(|_| variables > code) {
            finding.help(format!("the largest variable is {name}, with {length} words"));
        }
    }

    fn assemble(self, start: &str) -> Option<Image> {
        let low = [
            Line::new("", "ORG", 8),
            Line::new("", "TRA", ".TRAP"),
            Line::new("", "ORG", EXIT),
            Line::new(".EXIT", "HPR", ""),
            Line::new("", "TRA", ".EXIT"),
            Line::new(".ABORT", "HPR", ""),
            Line::new("", "TRA", ".ABORT"),
            Line::new("", "ORG", self.user.program.library.core.0),
        ];
        let sections = BELOW.into_iter().chain([Section::Common, Section::Synonyms]);
        let end = Line::new("", "END", start);
        let body = sections.flat_map(|section| self.deck.lines(section));
        let lines: Vec<&Line> = low.iter().chain(body).chain([&end]).collect();
        let cards = (0..).zip(&lines).map(|(number, line)| Card::fap(&line.text(), number));

        let operations = operations::ibm7090();
        let assembler = Assembler { operations: &operations, predefined: &[], library: |_| None };
        let mut slips = Findings::default();
        let assembly = assembler.assemble(cards.collect(), &mut slips).pop()?;
        if slips.has_errors() {
            let message = format!("a defect in Relict made it write bad machine code: {slips:?}");
            self.findings.error(Span::default(), message);
            return None;
        }
        let line_of = |line: &crate::assembler::Line| {
            let span =
                lines[line.card.span.line as usize].span.filter(|_| line.words.len() == 1)?;
            Some((line.location, span.runtime_line()))
        };
        Some(Image {
            lines: assembly.lines.iter().filter_map(line_of).collect(),
            variables: self.extents(&assembly),
            takes_free_core: self.takes_free_core(),
            assembly,
            data: self.user.program.data.clone(),
            sources: self.user.sources.iter().map(|source| source.name().into()).collect(),
            reads_cards: self.uses(library::READS_CARDS),
            uses_tapes: self.uses(library::USES_TAPES),
            warnings: Vec::new(),
        })
    }
}
