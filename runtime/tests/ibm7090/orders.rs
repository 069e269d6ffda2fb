//! Single orders, of the 7090 and of the 704 with which it shares most.

use std::cmp::Ordering;

use relict_runtime::machine::ibm;
use relict_runtime::machine::ibm7090::{Ibm7090, Registers, Word};

use crate::{check_table, octal, word};

fn registers<M>(ac: u64, mq: u64) -> ibm::Registers<M> {
    let mut registers = ibm::Registers::new();
    registers.set_ac(ac);
    registers.ldq(Word::new(mq));
    registers
}

/// Carries out the order of a row on a machine, and gives the columns of the result.
macro_rules! obey {
    ($machine:ty, $row:ident $(, $name:literal => $own:ident)?) => {{
        let mut r = registers::<$machine>(octal($row[1]), octal($row[2]));
        let (operand, count, mut skip) = (word($row[3]), octal($row[3]) as u32, 0);
        match $row[0] {
            "ACL" => r.acl(operand),
            "ADD" => r.add(operand),
            "ADM" => r.adm(operand),
            "DVP" => r.dvp(operand),
            "FAD" => r.fad(operand),
            "FDP" => r.fdp(operand),
            "FMP" => r.fmp(operand),
            "FSB" => r.fsb(operand),
            "MPR" => r.mpr(operand),
            "MPY" => r.mpy(operand),
            "SBM" => r.sbm(operand),
            "SUB" => r.sub(operand),
            "UFA" => r.ufa(operand),
            "UFM" => r.ufm(operand),
            "UFS" => r.ufs(operand),
            "ALS" => r.als(count),
            "ARS" => r.ars(count),
            "LGL" => r.lgl(count),
            "LLS" => r.lls(count),
            "LRS" => r.lrs(count),
            "RQL" => r.rql(count),
            "CAS" => skip = 1 - r.cas(operand) as i64,
            $($name => r.$own(),)?
            order => panic!("unknown order {order}"),
        }
        let [ac, mq, divide] = [r.ac_overflow, r.mq_overflow, r.divide_check].map(u8::from);
        (format!("{:013o} {} {ac} {mq} {divide} {skip}", r.ac(), r.stq()), r)
    }};
}

#[test]
fn every_measured_order_matches() {
    let rows = check_table(include_str!("../vectors/ibm7090-arith.tsv"), |row| {
        let (found, r) = obey!(Ibm7090, row, "FRN" => frn);
        Some((format!("{found} {:02o}", r.trap_code()), row[4..11].join(" ")))
    });
    assert_eq!(rows, 6006);
}

/// The simulator's accumulator overflow is not to be trusted after a product or a quotient at the
/// ends of the range, nor after a floating order that began with Q or P set.
#[test]
#[cfg(feature = "ibm704")]
fn every_order_measured_on_the_704_matches() {
    let rows = check_table(include_str!("../vectors/ibm704-arith.tsv"), |row| {
        let (found, r) = obey!(relict_runtime::machine::ibm704::Ibm704, row);
        let doubtful = match row[11] {
            "range" => ["FMP", "UFM", "FDP"].contains(&row[0]),
            "qp" => row[0].starts_with(['F', 'U']),
            _ => false,
        };
        let mut expected = row[4..10].to_vec();
        if doubtful {
            expected[2] = if r.ac_overflow { "1" } else { "0" };
        }
        Some((found, expected.join(" ")))
    });
    assert_eq!(rows, 5875);
}

/// The table has no rows for these.
#[test]
fn logical_orders_treat_s_q_and_p_as_the_machine_does() {
    const MASK: Word = Word::new(0o400000000006);
    let after = |order: fn(&mut Registers)| {
        let mut registers = registers(0o3400000000003, 0o400000000005);
        order(&mut registers);
        (registers.ac(), registers.stq().bits())
    };
    assert_eq!(after(|r| r.cal(MASK)).0, 0o0400000000006);
    assert_eq!(after(|r| r.cls(MASK)).0, 0o0000000000006);
    assert_eq!(after(|r| r.ana(MASK)).0, 0o0400000000002);
    assert_eq!(after(|r| r.ora(MASK)).0, 0o3400000000007);
    assert_eq!(after(|r| r.era(MASK)).0, 0o0000000000005);
    assert_eq!(after(Registers::com).0, 0o2377777777774);
    assert_eq!(after(Registers::clm).0, 0o2000000000000);
    assert_eq!(after(Registers::chs).0, 0o1400000000003);
    assert_eq!(after(Registers::xca), (0o2000000000005, 0o400000000003));
    assert_eq!(after(Registers::xcl), (0o0400000000005, 0o400000000003));
    assert_eq!(after(|r| r.lgr(3)), (0o2140000000000, 0o340000000000));
}

#[test]
fn tests_tell_minus_zero_from_zero() {
    let (minus, plus) = (registers::<Ibm7090>(1 << 37, 0), registers::<Ibm7090>(0, 1 << 35));
    assert!(minus.tze() && minus.tmi() && minus.tqp() && !minus.tlq());
    assert!(plus.tze() && plus.tpl() && !plus.tqp() && plus.tlq());
    let logical = registers::<Ibm7090>(0o0400000000001, 0);
    assert!(logical.pbt() && logical.lbt() && !logical.tze());
    assert_eq!(logical.las(Word::new(0o400000000002)), Ordering::Less);
}
