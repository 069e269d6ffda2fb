//! The control cards from LOD to TRA: corrections and dumps (training manual, chapter XI).

use crate::assembler::{self, CORE_WORDS, Card};
use crate::diagnostic::Findings;
use crate::source::Span;

/// The tape on which SAP leaves its output.
const ASSEMBLY_TAPE: &str = "4";

/// What the control cards ask for.
#[derive(Debug, Default)]
pub struct Controls {
    /// Each correction card, with its location and words.
    pub corrections: Vec<(Card, u16, Vec<u64>)>,
    pub dumps: Vec<Dump>,
    /// The WTB cards: the tape, and the first and last word.
    pub blocks: Vec<(Span, u16, [u16; 2])>,
    /// The address on the TRA card.
    pub start: Option<u16>,
    post_mortem: bool,
}

/// One dump card.
#[derive(Debug)]
pub struct Dump {
    pub span: Span,
    /// `None` after the YPM card.
    pub location: Option<u16>,
    /// The runtime's name for its condition.
    pub when: &'static str,
    pub style: Style,
    pub block: [u16; 2],
}

#[derive(Debug, Clone, Copy)]
pub enum Style {
    /// By the runtime's name.
    Named(&'static str),
    Fixed(u8),
}

/// The error is a whole message.
type Parsed<T = ()> = Result<T, String>;

impl Controls {
    pub fn read(&mut self, card: &Card, findings: &mut Findings) {
        let outcome = match &*card.operation() {
            _ if card.text().is_empty() => Ok(()),
            "REM" => Ok(()),
            "LOD" if card.variable() == ASSEMBLY_TAPE => Ok(()),
            "LOD" => Err("only LOD 4 is provided, which loads what SAP has assembled: a file of text can hold no binary deck".into()),
            "OCT" => self.correct(card, assembler::octal_words(card, findings)),
            "DEC" => self.correct(card, assembler::decimal_words(card, findings)),
            "BCD" => self.correct(card, hollerith(card, findings)),
            "YUN" => self.dump(card, "When::Always"),
            "YMI" => self.dump(card, "When::Minus"),
            "YZE" => self.dump(card, "When::Zero"),
            "YPL" => self.dump(card, "When::Plus"),
            "YPM" => {
                self.post_mortem = true;
                Ok(())
            }
            "WTB" => self.write_block(card),
            "TRA" if card.variable().is_empty() => Ok(()),
            "TRA" => octal(&card.variable()).map(|start| self.start = Some(start)),
            other => Err(format!("{other:?} is not a control card that may stand between LOD and TRA")),
        };
        if let Err(message) = outcome {
            findings.error(card.span, message);
        }
    }

    fn correct(&mut self, card: &Card, words: Vec<u64>) -> Parsed {
        self.corrections.push((card.clone(), octal(&card.symbol())?, words));
        Ok(())
    }

    fn dump(&mut self, card: &Card, when: &'static str) -> Parsed {
        let location = match (card.symbol().is_empty(), self.post_mortem) {
            (true, true) => None,
            (true, false) => {
                return Err("a dump card needs a location, or a YPM card before it".into());
            }
            (false, _) => Some(octal(&card.symbol())?),
        };
        let (style, block) = with_block(card)?;
        let style = match &*style {
            "8" => Style::Named("Style::Octal"),
            "F" => Style::Named("Style::Floating"),
            "BCD" => Style::Named("Style::Bcd"),
            _ => match style.strip_prefix('P').and_then(|point| point.parse().ok()) {
                Some(point @ 0..=35) => Style::Fixed(point),
                _ => {
                    return Err(format!(
                        "a dump's form is 8, F, BCD or P0 to P35, and not {style}"
                    ));
                }
            },
        };
        self.dumps.push(Dump { span: card.span, location, when, style, block });
        Ok(())
    }

    fn write_block(&mut self, card: &Card) -> Parsed {
        let (tape, block) = with_block(card)?;
        let number = tape.parse().ok().filter(|number| (1..=10).contains(number));
        self.blocks.push((card.span, number.ok_or(format!("there is no tape {tape}"))?, block));
        Ok(())
    }
}

/// A correction may give its one word without a count, as the manual does.
fn hollerith(card: &Card, findings: &mut Findings) -> Vec<u64> {
    let rest = card.rest();
    if rest.starts_with(|count: char| count.is_ascii_digit() || count == ' ') {
        return assembler::text_words(card, findings);
    }
    let counted = Card::new(&format!("       BCD 1{rest}"), card.span.file, card.span.line);
    assembler::text_words(&counted, findings)
}

/// A variable field of the form `S,A,B`.
fn with_block(card: &Card) -> Parsed<(String, [u16; 2])> {
    let [(head, _), (first, _), (last, _)] = &card.subfields()[..] else {
        return Err(format!(
            "{} takes three subfields, with commas and no blanks between",
            card.operation()
        ));
    };
    match [octal(first)?, octal(last)?] {
        [first, last] if first > last => Err("the block ends before it begins".into()),
        block => Ok((head.clone(), block)),
    }
}

fn octal(text: &str) -> Parsed<u16> {
    let location = u16::from_str_radix(text, 8).ok().filter(|&it| i64::from(it) < CORE_WORDS);
    location.ok_or_else(|| format!("a location in octal is needed, and {text:?} is not one"))
}
