//! Snapshot and post-mortem dumps (training manual, chapter XI). Their layout is our own.

use super::{Cpu, fields};
use crate::flow::Result;
use crate::format::Field;
use crate::machine::ibm704::{Word, bcd};

const WORDS_PER_LINE: usize = 6;

/// The state of the accumulator in which a dump is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// YUN.
    Always,
    /// YMI.
    Minus,
    /// YZE.
    Zero,
    /// YPL.
    Plus,
}

/// How a dump shows a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Twelve octal digits.
    Octal,
    /// A floating number in decimal.
    Floating,
    /// Six characters.
    Bcd,
    /// A fixed-point number in decimal, with its binary point after this bit.
    Fixed(u8),
}

#[derive(Debug, Clone, Copy)]
struct Dump {
    /// `None` for the post-mortem.
    location: Option<i64>,
    when: When,
    style: Style,
    block: (u16, u16),
}

/// The dump cards of a job.
#[derive(Debug, Default)]
pub(super) struct Dumps(Vec<Dump>);

/// The style `Pn` of a dump card.
pub fn fixed_point(point: u8) -> Style {
    Style::Fixed(point)
}

impl Style {
    fn show(self, word: Word) -> String {
        match self {
            Style::Octal => word.to_string(),
            Style::Bcd => bcd::unpack(word).iter().collect(),
            Style::Floating => format!("{:>15}", fields::write(word, Field::new(b'E', 15, 8))),
            Style::Fixed(point) => {
                let places = 35 - i64::from(point);
                let value = word.magnitude() as f64 * fields::power_of_two(-places);
                let decimals = (places.max(0) as usize * 3).div_ceil(10);
                format!("{:>15.decimals$}", if word.is_negative() { -value } else { value })
            }
        }
    }
}

impl Cpu<'_> {
    /// Asks for the words `first` to `last` each time the order at `location` is about to be obeyed.
    pub fn dump_at(&mut self, location: i64, when: When, style: Style, first: i64, last: i64) {
        let block = (first as u16, last as u16);
        self.dumps.0.push(Dump { location: Some(location), when, style, block });
    }

    /// Asks for the words `first` to `last` when the job ends or halts.
    pub fn dump_at_end(&mut self, when: When, style: Style, first: i64, last: i64) {
        self.dumps.0.push(Dump { location: None, when, style, block: (first as u16, last as u16) });
    }

    /// Takes the dumps that were asked for at `location`.
    #[inline]
    pub fn snapshot(&mut self, location: i64) -> Result {
        if self.dumps.0.is_empty() { Ok(()) } else { self.take_dumps(Some(location)) }
    }

    pub(super) fn post_mortem_dumps(&mut self) -> Result {
        self.take_dumps(None)
    }

    /// The registers in octal, and the indicators that are on.
    pub(super) fn panel(&self) -> String {
        let (registers, [ir1, ir2, ir4]) = (&self.registers, self.index);
        let (ac, sign) = (registers.ac(), if registers.tmi() { '-' } else { '+' });
        let (q, p, bits, mq) = (ac >> 36 & 1, ac >> 35 & 1, ac & Word::MAGNITUDE, registers.stq());
        let mut panel = format!(
            "AC {sign}{bits:012o} Q {q} P {p}, MQ {mq}, IR1 {ir1:05o}, IR2 {ir2:05o}, IR4 {ir4:05o}"
        );
        let indicators = [
            (registers.ac_overflow, "AC OVERFLOW".to_string()),
            (registers.mq_overflow, "MQ OVERFLOW".to_string()),
            (registers.divide_check, "DIVIDE CHECK".to_string()),
        ];
        let lights = self.lights.into_iter().zip((1..).map(|number| format!("LIGHT {number}")));
        for (_, name) in indicators.into_iter().chain(lights).filter(|indicator| indicator.0) {
            panel += &format!(", {name} ON");
        }
        panel
    }

    fn take_dumps(&mut self, location: Option<i64>) -> Result {
        let holds = |when| match when {
            When::Always => true,
            When::Minus => self.registers.tmi(),
            When::Zero => self.registers.tze(),
            When::Plus => self.registers.tpl(),
        };
        let mut lines = Vec::new();
        for dump in self.dumps.0.iter().filter(|dump| dump.location == location && holds(dump.when))
        {
            lines.extend(location.map(|at| format!("SNAPSHOT AT {at:05o}  {}", self.panel())));
            let block: Vec<u16> = (dump.block.0..=dump.block.1).collect();
            for row in block.chunks(WORDS_PER_LINE) {
                let words: Vec<String> =
                    row.iter().map(|&at| dump.style.show(self.word(at))).collect();
                lines.push(format!("{:05o}  {}", row[0], words.join(" ")));
            }
        }
        lines.iter().try_for_each(|line| self.devices.console_line(line))
    }
}
