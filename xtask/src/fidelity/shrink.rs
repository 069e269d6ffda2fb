//! Makes a program smaller while its two runs still differ in the same kind of way.
//!
//! It works on the text, so it serves samples too, and most of what it tries is rejected at once.
//! A round tries many cuts side by side, for one call of rustc, and then the good ones together.

use std::collections::VecDeque;
use std::ops::Range;

use relict_tests::mad_cards;

use super::case::Case;
use super::compare::{self, Difference};
use super::native::Rustc;

/// A statement's label and text.
type Statement = (String, String);

/// What takes the place of some statements, which are as many.
#[derive(Clone)]
struct Cut(usize, Vec<Statement>);

struct Shrinker<'a> {
    rustc: &'a Rustc,
    case: Case,
    difference: Difference,
    statements: Vec<Statement>,
}

/// Gives the smallest program that was found, with its difference.
pub fn shrink(case: &Case, difference: &Difference, rustc: &Rustc) -> (Case, Difference) {
    let (case, difference) = (case.clone(), difference.clone());
    let mut shrinker = Shrinker { rustc, statements: statements(&case.text), case, difference };
    loop {
        let before = shrinker.case.text.clone();
        for size in [16, 4, 1] {
            shrinker.round(deletions(&shrinker.statements, size));
        }
        shrinker.round(blocks(&shrinker.statements));
        shrinker.round(simplifications(&shrinker.statements));
        if shrinker.case.text == before {
            break;
        }
    }
    let without_data = Case { data: String::new(), ..shrinker.case.clone() };
    shrinker.judge(vec![without_data]).remove(0).unwrap_or((shrinker.case, shrinker.difference))
}

impl Shrinker<'_> {
    fn round(&mut self, mut cuts: Vec<Cut>) {
        let alone = self.attempt(cuts.chunks(1));
        let mut good = alone.iter().map(Option::is_some);
        cuts.retain(|_| good.next() == Some(true));
        // Failing all of them together, the first half is tried, the first quarter, and so on.
        let lengths = (0..).map(|halvings| cuts.len() >> halvings).take_while(|&length| length > 1);
        let together = self.attempt(lengths.map(|length| &cuts[..length]));
        if let Some((case, difference)) = together.into_iter().chain(alone).flatten().next() {
            self.statements = statements(&case.text);
            (self.case, self.difference) = (case, difference);
        }
    }

    /// For each list of cuts, the program that it leaves if that still differs.
    fn attempt<'c>(
        &self,
        lists: impl Iterator<Item = &'c [Cut]>,
    ) -> Vec<Option<(Case, Difference)>> {
        self.judge(lists.map(|cuts| self.apply(cuts)).collect())
    }

    fn judge(&self, cases: Vec<Case>) -> Vec<Option<(Case, Difference)>> {
        let verdicts = compare::all(&cases, self.rustc);
        let differs = |(case, verdict): (Case, Result<_, Difference>)| {
            Some((case, verdict.err().filter(|it| it.is_like(&self.difference))?))
        };
        cases.into_iter().zip(verdicts).map(differs).collect()
    }

    /// Of two cuts in one statement the earlier wins.
    fn apply(&self, cuts: &[Cut]) -> Case {
        let mut statements = self.statements.clone();
        for Cut(first, new) in cuts.iter().rev() {
            statements[*first..first + new.len()].clone_from_slice(new);
        }
        let text = statements.iter().map(|(label, text)| mad_cards(label, text)).collect();
        Case { text, ..self.case.clone() }
    }
}

/// The statements of a deck in the manual's layout, without its remarks.
fn statements(deck: &str) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    for card in deck.lines().filter(|card| card.is_ascii()).map(|card| format!("{card:72}")) {
        match (&card[10..11], statements.last_mut()) {
            ("R", _) => {}
            (" ", _) | (_, None) => {
                statements.push((card[..10].trim().into(), card[11..72].into()))
            }
            (_, Some((_, text))) => *text += &card[11..72],
        }
    }
    statements.into_iter().map(|(label, text)| (label, text.trim().into())).collect()
}

/// Drops each run of `size` statements, but for the labels that are used and the skeleton.
fn deletions(statements: &[Statement], size: usize) -> Vec<Cut> {
    let drop = |statement @ (label, text): &Statement| {
        let names = |(_, text): &Statement| {
            text.split(|it: char| !it.is_ascii_alphanumeric()).any(|name| name == label)
        };
        if size > 1 && (opens(text) || is_skeleton(text)) {
            statement.clone()
        } else if !label.is_empty() && (label.contains('(') || statements.iter().any(names)) {
            (label.clone(), "CONTINUE".into())
        } else {
            Statement::default()
        }
    };
    let cut = |(number, run): (usize, &[Statement])| {
        let left: Vec<Statement> = run.iter().map(drop).collect();
        (left != run).then_some(Cut(number * size, left))
    };
    statements.chunks(size).enumerate().filter_map(cut).collect()
}

/// Drops each function, and the frame of each compound conditional.
fn blocks(statements: &[Statement]) -> Vec<Cut> {
    let (mut cuts, mut open) = (Vec::new(), Vec::new());
    for (number, (_, text)) in statements.iter().enumerate() {
        if opens(text) {
            open.push(number);
        } else if ["END OF FUNCTION", "END OF CONDITIONAL"].contains(&&**text)
            && let Some(first) = open.pop()
        {
            let inner = &statements[first..=number];
            let frame = |(label, text): &Statement| {
                let goes = opens(text) || is_skeleton(text);
                (label.clone(), if goes { "CONTINUE".into() } else { text.clone() })
            };
            cuts.push(Cut(first, vec![Statement::default(); inner.len()]));
            if text.ends_with("CONDITIONAL") {
                cuts.push(Cut(first, inner.iter().map(frame).collect()));
            }
        }
    }
    cuts
}

fn opens(text: &str) -> bool {
    let whole = |operator| outermost(text).any(|(_, character)| character == operator);
    text.starts_with("WHENEVER") && !whole(',') || text.contains("NAL FUNCTION") && !whole('=')
}

fn is_skeleton(text: &str) -> bool {
    ["END OF", "OR WHENEVER", "OTHERWISE", "ENTRY TO"].iter().any(|start| text.starts_with(start))
}

/// Leaves out the last item of each list, and puts 1 or a part of it for each group in parentheses.
fn simplifications(statements: &[Statement]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for (number, (label, text)) in statements.iter().enumerate() {
        let mut add = |range: Range<usize>, new: &str| {
            let new = format!("{}{new}{}", &text[..range.start], &text[range.end..]);
            cuts.extend((new.len() < text.len()).then(|| Cut(number, vec![(label.clone(), new)])));
        };
        if let Some((comma, _)) = outermost(text).filter(|it| it.1 == ',').last() {
            add(comma..text.len(), "");
        }
        let mut pending = VecDeque::from(groups(text, 0));
        while let Some(group) = pending.pop_front() {
            add(group.clone(), "(1)");
            for part in groups(&text[group.start + 1..group.end - 1], group.start + 1) {
                add(group.clone(), &text[part.clone()]);
                pending.push_back(part);
            }
        }
    }
    cuts
}

/// The outermost groups in parentheses of a text that begins at `start`.
fn groups(text: &str, start: usize) -> Vec<Range<usize>> {
    let places = |wanted| outermost(text).filter(move |it| it.1 == wanted).map(|it| start + it.0);
    places('(').zip(places(')')).map(|(open, close)| open..close + 1).collect()
}

/// The characters that are within neither parentheses nor dollar signs, with their places.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quoted) = (0, false);
    text.char_indices().filter(move |&(_, character)| {
        quoted ^= character == '$';
        depth -= i32::from(!quoted && character == ')');
        let is_outside = depth == 0 && !quoted;
        depth += i32::from(!quoted && character == '(');
        is_outside
    })
}
