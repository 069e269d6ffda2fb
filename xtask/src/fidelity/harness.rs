//! Not a module of xtask, but the root of the crate that `native.rs` compiles.
//!
//! It runs the case that its argument names, and prints the page, the console, the punched cards,
//! the fault and the core, with a NUL between each two.

use std::sync::OnceLock;
use std::time::Duration;

use relict_runtime::Carriage;
use relict_runtime::mad::prelude::*;

/// Far longer than any program takes that has ended on the simulator.
const PATIENCE: Duration = Duration::from_secs(60);

static CORE: OnceLock<String> = OnceLock::new();

/// A core that leaves its words in [`CORE`] when the run is over.
pub struct Watched(Core);

impl Drop for Watched {
    fn drop(&mut self) {
        let word = |address| self.0.load(Address::<Word>::unchecked("", address)).bits();
        let set = (0..1 << 15).filter(|&address| word(address) != 0);
        CORE.get_or_init(|| set.map(|address| format!("{address} {}\n", word(address))).collect());
    }
}

fn main() {
    let job = program(&std::env::args().nth(1).unwrap_or_default()).job();
    let result = job.input_from(std::io::stdin()).carriage(Carriage::Raw).max_time(PATIENCE).run();
    let (output, fault) = match &result {
        Ok(output) => (output, String::new()),
        Err(fault) => {
            (fault.output(), format!("{} {}", fault.line().unwrap_or(0), fault.message()))
        }
    };
    let core = CORE.get().map_or("", String::as_str);
    print!("{}", [output.page(), output.console(), output.punched(), &fault, core].join("\0"));
}
