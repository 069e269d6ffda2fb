//! COMPUTER sections: words of C-10 code with symbolic addresses (chapter V, part V).

use relict_runtime::machine::univac2::Operation;

use super::super::ast::{Address, Base, Body, Code, CodeWord, Name, Operand, Order, Target};
use super::super::layout::Line;
use super::Parsed;
use super::sections::{Field, Reader};

pub fn parse(header: &Name, lines: &[Line], reader: &mut Reader<'_>) -> Body {
    let mut code = Code::default();
    let Some(end) = lines.iter().position(|line| line.text == "END OWN") else {
        reader.findings.error(header.span, format!("{} has no `END OWN`", header.text));
        return Body::Computer(code);
    };
    let mut constants = 0;
    for line in &lines[..end] {
        // Among constants, an empty line is a word of spaces.
        let is_constant = constants > 0;
        constants -= u32::from(is_constant);
        let Ok(word) = reader.word(line) else { continue };
        if is_constant {
            code.words.push(code_word(word, |_| Operand::Literal));
        } else if let Some(count) = counted(&word, "CONSTANTS") {
            constants = count;
        } else if !line.text.is_empty() {
            code.words.push(code_word(word, |field| operand(field, reader)));
        }
    }
    if constants > 0 {
        reader.findings.error(lines[end].span, "the section ends within its CONSTANTS");
    }
    for line in lines[end + 1..].iter().filter(|line| !line.text.is_empty()) {
        // An error is in the findings, and the next line does not depend on this one.
        let _ = reader.word(line).and_then(|word| ending(&word, &mut code, reader));
    }
    Body::Computer(code)
}

/// A word between END OWN and END COMPUTER.
fn ending(word: &Field, code: &mut Code, reader: &mut Reader<'_>) -> Parsed<()> {
    if let Some(count @ ..=100) = counted(word, "STORAGE") {
        code.private = count;
        return Ok(());
    } else if !word.is_exit() {
        return reader.reject(word.span, "only STORAGE000nn and exits may follow END OWN");
    }
    let exit = reader.exit(word)?;
    if matches!(exit.target, Target::Operation(_)) {
        return reader.reject(word.span, "an exit of a COMPUTER section must name a sentence");
    }
    code.exits.push(exit);
    Ok(())
}

fn counted(word: &Field, keyword: &str) -> Option<u32> {
    word.part(keyword.len()..super::WORD).number().filter(|_| word.text.starts_with(keyword))
}

fn code_word(word: Field, mut operand: impl FnMut(&Field) -> Operand) -> CodeWord {
    let orders = [word.part(0..6), word.part(6..12)].map(|half| Order {
        operation: Operation::decode(half.character(0), half.character(1)),
        operand: operand(&half.part(2..6)),
        text: half.text,
        span: half.span,
    });
    CodeWord { text: word.text, orders, span: word.span }
}

fn operand(field: &Field, reader: &mut Reader<'_>) -> Operand {
    let at = |base, word| Operand::Word(Address { base, word, span: field.span });
    match (field.part(0..2).number(), field.part(2..4).text.as_str()) {
        (Some(number), "ST") => return at(Base::Private, number),
        (Some(number), "CN") => return Operand::Exit(number),
        _ => {}
    }
    match (field.character(0), field.part(1..4).number()) {
        ('M', Some(line @ 1..)) => at(Base::Section, line - 1),
        ('W', Some(code @ (1..=99 | 101..=199))) => {
            at(Base::Directory, 2 * (code % 100 - 1) + code / 100)
        }
        ('M' | 'W', Some(_)) => {
            let message = "the words of a section count from M001, and the DIRECTORY's digits and \
                           exponents from W001 and W101";
            reader.findings.error(field.span, message);
            Operand::Literal
        }
        (letter @ 'A'..='Z', Some(word)) => {
            reader.letters.push(letter);
            at(Base::Storage(letter), word)
        }
        _ => Operand::Literal,
    }
}
