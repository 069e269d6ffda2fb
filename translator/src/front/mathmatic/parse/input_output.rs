//! The sentences that name servos and storage (chapters III and V).

use relict_runtime::machine::univac2::Operation;
use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

use super::super::ast::{Items, Kind, Name, Reference, SectionCall, Then, Transfer};
use super::super::token;
use super::{Parsed, Parser, reject};

/// The limits of the UNIVAC II's master tape, in values.
const LARGEST_ARRAY: u32 = 800;

impl Parser<'_> {
    pub(super) fn contain(&mut self) -> Parsed<Kind> {
        self.transfer("CONTAIN-ARRAY").map(Kind::Contain)
    }

    pub(super) fn read(&mut self, verb: &str) -> Parsed<Kind> {
        let transfer = self.transfer(verb)?;
        if verb == "READ-ARRAY" && self.peek().is("IF") {
            return self.reject("READ-ARRAY cannot have an IF SENTINEL");
        } else if !self.eat("IF") {
            return Ok(Kind::Read(transfer, None));
        }
        self.expect(&["SENTINEL"])?;
        let then = if self.peek().is("REWIND") { Then::Rewind } else { Then::Stay };
        if self.eat("REWIND") || self.eat("RESET") {
            self.expect(&["AND"])?;
        }
        self.expect(&["JUMP"])?;
        Ok(Kind::Read(transfer, Some((self.destination()?, then))))
    }

    pub(super) fn write(&mut self, verb: &str) -> Parsed<Kind> {
        let editing = self.editing()?;
        // Editing never spoils an array here, so AND CONTAIN changes nothing.
        if verb == "WRITE-ARRAY" && (self.eat("AND") || self.peek().is("CONTAIN")) {
            self.expect(&["CONTAIN"])?;
        }
        Ok(Kind::Write(self.transfer(verb)?, editing))
    }

    fn editing(&mut self) -> Parsed<Editing> {
        let joined = !self.ahead(1).is("CONTAIN") && self.eat("AND");
        let editing = match self.peek().text.as_str() {
            "EDIT" | "EDITED" => Editing::Edit,
            "CONVERT" | "CONVERTED" => Editing::Convert,
            _ if joined => return self.expected("EDIT or CONVERT"),
            _ => Editing::Unedited,
        };
        self.at += usize::from(editing != Editing::Unedited);
        if !self.peek().is("FOR") {
            return Ok(editing);
        } else if editing == Editing::Convert {
            return self.reject("CONVERT and FOR UNIPRINTER cannot be in one sentence");
        }
        self.expect(&["FOR", "UNIPRINTER"])?;
        Ok(if editing == Editing::Edit { Editing::Uniprinter } else { editing })
    }

    pub(super) fn close(&mut self, kind: fn(Reference, Then) -> Kind) -> Parsed<Kind> {
        let then = if self.eat("AND") { Then::Rewind } else { Then::Stay };
        if then == Then::Rewind {
            self.expect(&["REWIND"])?;
        }
        Ok(kind(self.sentence_named()?, then))
    }

    fn transfer(&mut self, verb: &str) -> Parsed<Transfer> {
        let items = match verb.split_once('-') {
            None => Items::List(self.list(Parser::simple_variable)?),
            Some((_, "ITEM")) => self.array(Grouping::Item)?,
            Some(_) => self.array(Grouping::Array)?,
        };
        let (mut servo, mut storage) = (None, None);
        loop {
            if servo.is_none() && self.eat("SERVO") {
                servo = Some(self.servo()?);
            } else if storage.is_none() && self.eat("STORAGE") {
                storage = Some(self.storage()?);
            } else {
                return Ok(Transfer { items, servo, storage });
            }
        }
    }

    fn array(&mut self, grouping: Grouping) -> Parsed<Items> {
        let name = self.name()?;
        self.expect(&["("])?;
        let mut shape = vec![self.size()?];
        while self.eat(",") {
            shape.push(self.size()?);
        }
        self.expect(&[")"])?;
        let excess = match shape.iter().fold(1_u32, |count, &size| count.saturating_mul(size)) {
            _ if shape.len() > 3 => "three subscripts".into(),
            ..=LARGEST_ARRAY => return Ok(Items::Array(name, shape, grouping)),
            _ => format!("{LARGEST_ARRAY} elements"),
        };
        reject(name.span, format!("the array {} has more than {excess}", name.text), self.findings)
    }

    fn size(&mut self) -> Parsed<u32> {
        let size = self.peek().text.parse().ok().filter(|&size| size > 0);
        self.taken(size, "a size, which is a positive integer,")
    }

    fn servo(&mut self) -> Parsed<i64> {
        let servo = self.peek().text.parse().ok().and_then(Operation::servo);
        self.taken(servo, "a servo, 1 to 9 or -,")
    }

    fn storage(&mut self) -> Parsed<char> {
        let letter = self.peek().text.parse().ok();
        let letter = letter.filter(|&letter: &char| letter.is_ascii_uppercase() && letter != 'W');
        self.taken(letter, "a storage area, one letter but W,")
    }

    fn taken<T>(&mut self, value: Option<T>, wanted: &str) -> Parsed<T> {
        let Some(value) = value else { return self.expected(wanted) };
        self.at += 1;
        Ok(value)
    }

    /// Any description may follow the areas and servos.
    pub(super) fn section_call(&mut self, header: Name) -> Parsed<Kind> {
        if !super::sections::is_header(&header.text) {
            let message = "COMPUTER and COMPILER take a dash and a label of up to three characters";
            return reject(header.span, message, self.findings);
        }
        let text = token::spelling(&self.tokens);
        let mut call = SectionCall { header, areas: Vec::new(), servos: Vec::new(), text };
        loop {
            if self.eat("SERVO") {
                call.servos.push(self.servo()?);
            } else if self.eat("STORAGE") {
                call.areas.push(self.sized_storage()?);
            } else {
                self.at = self.tokens.len();
                return Ok(Kind::Section(call));
            }
        }
    }

    fn sized_storage(&mut self) -> Parsed<(char, u32)> {
        let letter = self.storage()?;
        self.expect(&["("])?;
        let (span, words) = (self.peek().span, self.size()?);
        if words % 2 != 0 || words / 2 > LARGEST_ARRAY {
            let message =
                format!("an area has an even number of words, up to {}", 2 * LARGEST_ARRAY);
            return reject(span, message, self.findings);
        }
        self.expect(&[")"]).map(|()| (letter, words / 2))
    }
}
