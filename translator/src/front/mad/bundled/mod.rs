//! The parts of the SLIP library that call other MAD functions, and so are written in MAD.
//!
//! A file joins the program when something calls one of its entries and nothing else defines that.

use std::collections::HashSet;

use super::ast::Module;
use super::library::{MANY, NEWBOT};
use super::survey::Survey;
use crate::front::Input;
use crate::source::Source;

const FILES: &[(&str, &str)] = &[
    ("relict/slip/adas.mad", include_str!("adas.mad")),
    ("relict/slip/advance.mad", include_str!("advance.mad")),
    ("relict/slip/iralst.mad", include_str!("iralst.mad")),
    ("relict/slip/listmt.mad", include_str!("listmt.mad")),
    ("relict/slip/newbot.mad", include_str!("newbot.mad")),
    ("relict/slip/space.mad", include_str!("space.mad")),
];

/// Adds the modules that the others need.
pub fn supply(input: &mut Input, modules: &mut Vec<Module>) {
    let mut defined: HashSet<String> =
        modules.iter().flat_map(Module::exports).map(|name| name.text.clone()).collect();
    let mut next = 0;
    while let Some(module) = modules.get(next) {
        next += 1;
        for name in wanted(module) {
            let name = if name == MANY && !defined.contains(MANY) { NEWBOT } else { &name };
            let Some((path, text)) = defining(name).filter(|_| !defined.contains(name)) else {
                continue;
            };
            input.sources.push(Source::bundled(path, text));
            let parsed = super::parse::parse(input, input.sources.len() as u32 - 1).modules;
            defined.extend(parsed.iter().flat_map(Module::exports).map(|name| name.text.clone()));
            modules.extend(parsed);
        }
    }
}

/// The functions that a module uses and does not define.
fn wanted(module: &Module) -> Vec<String> {
    let own: HashSet<&str> =
        module.bodies.iter().flat_map(|body| body.entries()).map(|name| &*name.text).collect();
    Survey::of(module).functions.into_keys().filter(|name| !own.contains(&**name)).collect()
}

fn defining(name: &str) -> Option<(&'static str, &'static str)> {
    let entry = format!("ENTRY TO {name}.");
    let exports = |text: &str| {
        let mut outer = text.lines().take_while(|line| !line.contains("INTERNAL FUNCTION"));
        outer.any(|line| line.trim() == entry)
    };
    FILES.iter().copied().find(|(_, text)| exports(text))
}
