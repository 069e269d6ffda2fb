//! The shape of a job: its description, then chapters and routines, then perhaps data (4.4).

mod assignment;
mod characters;
mod description;
mod expression;
mod instruction;
mod keywords;
mod matrix;

use super::ast::{Job, Kind, Label, Segment, SegmentName, Statement, Uses};
use super::layout::{self, Form, Line};
use super::token::{Cursor, Fault, Parsed, squeezed};
use crate::diagnostic::Findings;
use crate::source::{Source, Span};
use keywords::{Frame, KEYWORDS, Keyword};

const LAST_SEGMENT: i64 = 4095;

/// The number of a segment whose heading is faulty or missing. Its lines are parsed and dropped.
const NO_NUMBER: u32 = u32::MAX;

/// Parses one line.
struct Parser {
    cursor: Cursor,
    uses: Uses,
}

/// How far the reading of one file has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Description,
    Segments,
    Data,
}

/// Gathers the lines of a job.
struct Reader<'a> {
    job: Job,
    findings: &'a mut Findings,
    form: Form,
    stage: Stage,
    open: Option<Segment>,
    programme: u32,
    compile_queries: bool,
    compile_trace: bool,
    /// Comments and labels that wait for a statement.
    remarks: Vec<String>,
    labels: Vec<Label>,
    /// The first directive that only a whole job has, and the first that needs `AUXILIARY`.
    job_directive: Option<Span>,
    needs_auxiliary: Option<Span>,
}

pub fn job(sources: &[Source], form: Form, findings: &mut Findings) -> Job {
    let mut reader = Reader {
        job: Job::default(),
        findings,
        form,
        stage: Stage::Description,
        open: None,
        programme: 0,
        compile_queries: true,
        compile_trace: false,
        remarks: Vec::new(),
        labels: Vec::new(),
        job_directive: None,
        needs_auxiliary: None,
    };
    for (file, source) in (0..).zip(sources) {
        reader.file(&layout::lines(file, source));
    }
    reader.finish()
}

impl Reader<'_> {
    fn file(&mut self, lines: &[Line<'_>]) {
        (self.stage, self.programme) = (Stage::Description, 0);
        let mut rest = lines.iter();
        while self.stage != Stage::Data
            && let Some(line) = rest.next()
        {
            if let Err(fault) = self.line(line, &mut rest) {
                self.report(fault);
            }
        }
        self.open.take_if(|segment| has_no_number(segment));
        if let Some(segment) = &self.open {
            let (span, closer) =
                (segment.span, if segment.name.is_chapter() { "CLOSE" } else { "**" });
            let message = format!("the program ends before the {closer} of {}", segment.name);
            self.report(Fault { number: 23, span, message });
            self.close(span);
        }
        self.data(rest.as_slice());
    }

    /// Keeps what follows the program and its terminator.
    fn data(&mut self, lines: &[Line<'_>]) {
        let code = |line: &Line<'_>| squeezed(line.split().0);
        let is_filler =
            |line: &Line<'_>| matches!(&*code(line), "" | "->" | "****" | "***Z" | "COMPLETE");
        let Some(first) = lines.iter().find(|line| !is_filler(line)) else { return };
        let mut cursor = Cursor::new(first.text, first.span);
        if let Some((word, Keyword::Frame(Frame::Chapter | Frame::Routine | Frame::Programme))) =
            cursor.word(KEYWORDS)
            && cursor.signed_integer().is_some()
            && !matches!(lines.first().map(code).as_deref(), Some("****" | "***Z"))
        {
            let error = self
                .findings
                .error(first.span, format!("a {word} comes after the end of the program"));
            error.numbered(28).help("chapter 0 comes last, unless the description says CONTINUE");
        }
        let data = lines.iter().skip_while(|line| is_filler(line));
        self.job.data.extend(data.flat_map(|line| [line.text, "\n"]));
    }

    fn line(&mut self, line: &Line<'_>, rest: &mut std::slice::Iter<'_, Line<'_>>) -> Parsed<()> {
        let (code, comment) = line.split();
        self.remarks.extend(comment.filter(|text| !text.is_empty()).map(String::from));
        let mut parser = Parser { cursor: Cursor::new(code, line.span), uses: Uses::default() };
        if parser.cursor.rest().chars().count() > self.form.longest_line() {
            let message = format!("a line has more than {} characters", self.form.longest_line());
            return Err(Fault { number: 24, span: line.span, message });
        }
        characters::check_code(line, code, self.findings);
        let mut queried = parser.cursor.eat("?");
        parser.labels(&mut self.labels)?;
        queried |= parser.cursor.eat("?") | parser.cursor.eat_last('?');
        if matches!(parser.cursor.rest(), "" | "->") {
            return Ok(());
        }

        let start = parser.cursor.at;
        let kind = match parser.keyword() {
            Some(&(word, Keyword::Frame(frame))) => {
                return self.frame(&mut parser.cursor, word, frame, rest);
            }
            Some(&(word, Keyword::Directive(directive))) => {
                return self.directive(&mut parser.cursor, word, directive);
            }
            Some(&(word, Keyword::Caption(builtin))) => {
                let text =
                    rest.next().inspect(|text| characters::check_caption(text, self.findings));
                parser.caption(word, builtin, text)
            }
            Some(&(word, Keyword::Instruction(form))) => parser.instruction(word, form, code),
            None => parser.unworded(),
        };
        parser.cursor.skip_rest();
        let span = parser.cursor.since(start);
        if self.open.is_none() {
            return self.stray(kind, span);
        }
        let (kind, uses) = match kind {
            Ok(kind) => (kind, parser.uses),
            Err(fault) => (self.replace(fault, parser.cursor.text_since(start)), Uses::default()),
        };
        if let Some((word, span)) = uses.lookalike {
            let doubt = self.findings.warning(span, format!("{word} is a product of its letters"));
            doubt.help(format!("the function is written %{word}"));
        }
        if matrix::uses_auxiliary(&kind) {
            self.needs_auxiliary.get_or_insert(span);
        }
        self.push(kind, span, uses);
        let last = self.open.iter_mut().flat_map(|segment| segment.statements.last_mut());
        last.for_each(|statement| statement.queried = queried && self.compile_queries);
        Ok(())
    }

    /// Reports a faulty line, and gives what stands in for it so that its `REPEAT` is not faulted.
    fn replace(&mut self, fault: Fault, code: &str) -> Kind {
        self.report(fault);
        if code.starts_with("LOOP") { instruction::any_loop() } else { Kind::Ignored }
    }

    /// Deals with a statement outside any chapter or routine.
    fn stray(&mut self, kind: Parsed<Kind>, span: Span) -> Parsed<()> {
        match kind {
            Ok(Kind::Ignored) => Ok(()),
            Ok(kind) => {
                let error =
                    self.findings.error(span, "this line is outside any chapter or routine");
                error.numbered(28).help("a program begins in CHAPTER 0, which ends with CLOSE");
                // What follows is read as a chapter, so that it is not faulted line by line.
                self.begin(SegmentName::Chapter { number: NO_NUMBER, programme: 0 }, span);
                self.push(kind, span, Uses::default());
                Ok(())
            }
            Err(Fault { number: 8 | 12, .. }) if self.stage == Stage::Description => {
                let message = "this is not a directive of the program description".into();
                Err(Fault { number: 7, span, message })
            }
            Err(fault) => Err(fault),
        }
    }

    fn frame(
        &mut self,
        cursor: &mut Cursor,
        word: &str,
        frame: Frame,
        rest: &mut std::slice::Iter<'_, Line<'_>>,
    ) -> Parsed<()> {
        let number = |cursor: &mut Cursor| {
            let number =
                cursor.integer().filter(|&number| number <= LAST_SEGMENT && cursor.is_done());
            let message = format!("{word} must be followed by a number from 0 to {LAST_SEGMENT}");
            number.map(|number| number as u32).ok_or_else(|| cursor.fault(10, 0, message))
        };
        match frame {
            Frame::Chapter | Frame::Routine => {
                let written = number(cursor);
                let number = *written.as_ref().unwrap_or(&NO_NUMBER);
                let programme = if number == 0 { 0 } else { self.programme };
                let chapter = SegmentName::Chapter { number, programme };
                let name =
                    if frame == Frame::Chapter { chapter } else { SegmentName::Routine(number) };
                self.begin(name, cursor.since(0));
                written?;
            }
            Frame::Programme => {
                self.require_closed(cursor.since(0));
                cursor.eat("-");
                self.programme = number(cursor)?;
            }
            Frame::Close | Frame::Asterisks => return self.closer(cursor, frame),
            Frame::Complete => self.stage = Stage::Data,
            Frame::Queries(compile) => self.compile_queries = compile,
            Frame::Trace(compile) => self.compile_trace = compile,
            Frame::Title => _ = rest.next(),
        }
        if frame == Frame::Title { Ok(()) } else { instruction::finished(cursor, word) }
    }

    /// `CLOSE`, the asterisks after a routine, or a terminator.
    fn closer(&mut self, cursor: &mut Cursor, frame: Frame) -> Parsed<()> {
        let asterisks = 2 + cursor.take_while(|character| character == '*').len();
        let (span, open) = (cursor.since(0), self.open.as_ref().map(|segment| segment.name));
        match (frame, asterisks, cursor.rest(), open) {
            (Frame::Close, 2, "", Some(SegmentName::Chapter { .. }))
            | (Frame::Asterisks, _, "", Some(SegmentName::Routine(_))) => self.close(span),
            (Frame::Asterisks, 4, "", _) | (Frame::Asterisks, 3, "Z", _) => {
                self.stage = Stage::Data
            }
            (Frame::Asterisks, 3, "T" | "TTR" | "TTR/FIVE" | "TCR", _) => {}
            (Frame::Asterisks, 3, medium, _) if medium.starts_with('T') => {
                return Err(cursor.fault(
                    22,
                    cursor.at + 1,
                    "only TR, TR/FIVE or CR may follow ***T",
                ));
            }
            (_, _, "", _) => {
                self.close(span);
                return Err(cursor.fault(28, 0, "CLOSE must end a chapter, and ** a routine"));
            }
            _ => return Err(cursor.expected(10, "the end of the line")),
        }
        Ok(())
    }

    fn begin(&mut self, name: SegmentName, span: Span) {
        self.require_closed(span);
        self.stage = Stage::Segments;
        let remarks = std::mem::take(&mut self.remarks);
        self.open = Some(Segment { name, span, remarks, statements: Vec::new() });
    }

    fn require_closed(&mut self, span: Span) {
        self.open.take_if(|segment| has_no_number(segment));
        if let Some(Segment { name, .. }) = self.open {
            self.report(Fault { number: 28, span, message: format!("{name} has not been closed") });
            self.close(span);
        }
    }

    fn close(&mut self, span: Span) {
        self.push(Kind::Close, span, Uses::default());
        let Some(segment) = self.open.take().filter(|segment| !has_no_number(segment)) else {
            return;
        };
        if segment.name == SegmentName::START && !self.job.description.continues {
            self.stage = Stage::Data;
        }
        if self.job.segments.iter().any(|earlier| earlier.name == segment.name) {
            let message = format!("{} is given twice; the first is used", segment.name);
            self.findings.warning(segment.span, message);
        } else {
            self.job.segments.push(segment);
        }
    }

    fn push(&mut self, kind: Kind, span: Span, uses: Uses) {
        let (labels, remarks) =
            (std::mem::take(&mut self.labels), std::mem::take(&mut self.remarks));
        let traced = self.compile_trace;
        let statement = Statement { labels, kind, span, remarks, queried: false, traced, uses };
        if let Some(segment) = &mut self.open {
            segment.statements.push(statement);
        }
    }

    fn report(&mut self, Fault { number, span, message }: Fault) {
        self.findings.error(span, message).numbered(number);
    }

    fn finish(self) -> Job {
        let description = &self.job.description;
        if let (Some(span), None) = (self.job_directive, &description.name) {
            let error = self.findings.error(span, "the job has no PROGRAM or SEGMENTS directive");
            error.numbered(32).help("begin the program description with PROGRAM (NAME)");
        }
        if let (Some(span), None) = (self.needs_auxiliary, description.auxiliary) {
            let error =
                self.findings.error(span, "auxiliary variables are used, but none are reserved");
            error
                .numbered(29)
                .help("put a directive such as AUXILIARY (0, 10751) before the first chapter");
        }
        self.job
    }
}

fn has_no_number(segment: &Segment) -> bool {
    matches!(
        segment.name,
        SegmentName::Chapter { number: NO_NUMBER, .. } | SegmentName::Routine(NO_NUMBER)
    )
}

impl Parser {
    fn label(&mut self) -> Parsed<Label> {
        let start = self.cursor.at;
        match self.cursor.integer() {
            Some(number @ ..128) => {
                Ok(Label { number: number as u32, span: self.cursor.since(start) })
            }
            Some(_) => Err(self.cursor.fault(3, start, "labels run from 0 to 127")),
            None => Err(self.cursor.expected(10, "a label")),
        }
    }

    /// Takes any labels such as `3)`.
    fn labels(&mut self, labels: &mut Vec<Label>) -> Parsed<()> {
        while self.cursor.rest().trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(')')
            && self.cursor.peek() != Some(')')
        {
            labels.push(self.label()?);
            self.cursor.eat(")");
        }
        Ok(())
    }

    /// Takes the word that begins the line, unless it is the start of an assignment.
    fn keyword(&mut self) -> Option<&'static (&'static str, Keyword)> {
        let rest = self.cursor.rest();
        if rest.starts_with("UP") && rest.contains('=') { None } else { self.cursor.word(KEYWORDS) }
    }
}
