//! Random SAP jobs, which are sure to end.
//!
//! A job is many short programs, each of which prints its data when it has run. Their pieces jump,
//! call, return and rewrite each other without any discipline. Each transfer first uses up fuel,
//! and the program is left when there is none.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const PIECES: u32 = 9;
const DATA_WORDS: u32 = 8;

const READS: &str =
    "CLA CLS CAL LDQ ADD SUB ADM SBM ACL ANA ORA MPY MPR DVP FAD FSB UFA UFS FMP UFM FDP";
const STORES: &str = "STO SLW STQ STZ ANS ORS STP STD STA SLQ";
const SHIFTS: &str = "ALS ARS LLS LRS LGL RQL";
const PLAIN: &str = "CLM CHS SSP SSM COM RND NOP SLF SLN_1 SLN_2 PAX_0,1 PDX_0,2 PXD_0,1 PXD_0,3";
const SKIPS: &str = "LBT PBT DCT SLT_1 SLT_2 SWT_1 CAS_D CAS_D+1,1";
const BRANCHES: &str = "TRA TTR TZE TNZ TPL TMI TOV TNO TQO TQP TLQ";
const COUNTS: &str = "TXI TIX TNX TXH TXL";

/// A trapped transfer comes to word 1. Core from 4096 is the programs'.
const OPENING: &str = "\tJOB\n\tSAP\n\tORG\t1\n\tLTM\nRESUME\tTRA\t**\n\tORG\t4096\n";

/// A store into an instruction that no analysis foresees, and what the programs share.
const CLOSING: &str = "\tTSX\tFINAL,4\n\tTRA\tENDJOB\n\
    FINAL\tLXA\tONE,1\n\tCAL\tBREAK\n\tSLW\tLAST+1,1\nLAST\tNOP\n\tTRA\t1,4\n\
    BREAK\tCLA\tD+2\nONE\tDEC\t1\nFULL\tPZE\t,,30\nFORMAT\tBCD\t2(9O13)\n\tSVN\t-1,7,-1\n";

struct Writer {
    random: TestRng,
    text: String,
    program: u32,
}

/// A job of `programs` programs.
pub fn job(seed: u32, programs: u32) -> String {
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 8].concat());
    let mut writer = Writer { random, text: OPENING.into(), program: 0 };
    (0..programs).for_each(|program| writer.program(program));
    writer.text += "START\tNOP\n";
    (0..programs).for_each(|program| writer.text += &format!("\tTSX\tP{program},4\n"));
    writer.text += CLOSING;
    writer.text += "D\tBSS\t9\nFUEL\tBSS\t1\nSAVE\tBSS\t1\nLINK\tBSS\t1\n\tEND\tSTART\n";
    writer.text
}

impl Writer {
    fn below(&mut self, limit: u32) -> u32 {
        self.random.next_u32() % limit
    }

    fn one_of(&mut self, choices: &str) -> String {
        let choices: Vec<&str> = choices.split(' ').collect();
        choices[self.below(choices.len() as u32) as usize].replace('_', "\t")
    }

    /// Adds cards, parted by semicolons. `#` stands for the program's number.
    fn cards(&mut self, cards: &str) {
        for card in cards.replace('#', &self.program.to_string()).split(';') {
            self.text += &format!("{}\n", card.replace(' ', "\t"));
        }
    }

    fn program(&mut self, program: u32) {
        self.program = program;
        self.cards("P# SXD LINK,4; CLA FULL; STO FUEL; CLA K#; STA RESUME; LXA K#+1,1");
        self.cards(&format!(" CLA V#+{DATA_WORDS},1; STO D+{DATA_WORDS},1; TIX *-2,1,1"));
        self.cards(" TSX L#A0,4; NOP; TRA E#");
        for piece in 0..PIECES {
            self.cards(&format!("L#A{piece} NOP"));
            (0..=self.below(4)).for_each(|_| self.order());
            self.transfer(piece);
        }
        self.cards(
            "E# SLW D+8; STQ D+7; SXD D+6,1; SXD D+5,2; TSX OUTPUT,4; NTR FORMAT,,9; MON D,,D+8",
        );
        self.cards(&format!(" LXD LINK,4; TRA 1,4;K# PZE E#; PZE {DATA_WORDS};V# BSS 0"));
        for _ in 0..DATA_WORDS {
            let bits = self.random.next_u64() >> (28 + self.below(4) * 11);
            self.cards(&format!(" OCT {bits:o}"));
        }
    }

    /// One order that goes straight on.
    fn simple(&mut self) -> String {
        let (word, tag, count) =
            (self.below(DATA_WORDS), self.one_of("0 0 0 1 2 3"), self.below(40));
        match self.below(8) {
            0..=2 => format!("{} D+{word},{tag}", self.one_of(READS)),
            3 | 4 => format!("{} D+{word}", self.one_of(STORES)),
            5 => format!("{} {count},{tag}", self.one_of(SHIFTS)),
            6 => format!("{} D+{word},{}", self.one_of("LXA LXD SXD"), 1 + count % 3),
            _ => self.one_of(PLAIN),
        }
    }

    fn order(&mut self) {
        let [one, two, three] = [(); 3].map(|()| self.simple());
        let (read, store, word) = (self.one_of(READS), self.one_of(STORES), self.below(DATA_WORDS));
        let cards = match self.below(10) {
            0 => format!(" {}; {one}; {two}", self.one_of(SKIPS)),
            1 => format!(" LXA ONE,2; {store} D+{word}+1,2"),
            2 => format!(" CAL *+4; STA *+2; TRA *+1; {read} 0; NOP D+{word}"),
            3 => format!(" CAL *+4; SLW *+1; {one}; TRA *+2; {three}"),
            _ => format!(" {one}"),
        };
        self.cards(&cards);
    }

    fn transfer(&mut self, piece: u32) {
        let [here, there] = [(); 2].map(|()| format!("L#A{}", self.below(PIECES)));
        let (branch, count) = (self.one_of(BRANCHES), self.one_of(COUNTS));
        let (tag, decrement, order) = (self.below(4), self.below(9), self.simple());
        let cards = match self.below(13) {
            0..=2 => format!(" {branch} {here}"),
            3 => format!(" {count} {here},{tag},{decrement}"),
            4 | 5 => format!(" TSX {here},4; {order}"),
            6 | 7 => format!(" {branch} {},4", 1 + tag % 2),
            8 => format!(" SXD *+1,1; {count} {here},2,0"),
            9 => format!(" PAX 0,1; TIX *,1,2; TRA *+3,1; TRA {here}; TRA {there}; {order}"),
            10 => format!(" CLS *+2; STO *+1; TXL {here},{tag},{decrement}"),
            11 => format!(" CAL *+4; STA *+2; NOP; TSX {there},4; NOP {here}"),
            _ if piece.is_multiple_of(3) => format!(" ETM; {branch} {here}; LTM"),
            _ => format!(" LDQ *+3; STQ *+1; NOP; {branch} {here}"),
        };
        self.cards(" SXD SAVE,2; LXD FUEL,2; TNX E#,2,1; SXD FUEL,2; LXD SAVE,2");
        self.cards(&cards);
    }
}
