//! Single orders.

use std::cmp::Ordering;

use relict_runtime::machine::ibm7090::{Registers, Word};

use crate::{check_table, octal, word};

fn registers(ac: u64, mq: u64) -> Registers {
    let mut registers = Registers::default();
    registers.set_ac(ac);
    registers.ldq(Word::new(mq));
    registers
}

/// Carries out an order, and gives the number of orders that it skips.
fn obey(registers: &mut Registers, order: &str, operand: Word) -> u64 {
    let count = operand.bits() as u32;
    match order {
        "ACL" => registers.acl(operand),
        "ADD" => registers.add(operand),
        "ADM" => registers.adm(operand),
        "ALS" => registers.als(count),
        "ARS" => registers.ars(count),
        "CAS" => return (1 - registers.cas(operand) as i64) as u64,
        "DVP" => registers.dvp(operand),
        "FAD" => registers.fad(operand),
        "FDP" => registers.fdp(operand),
        "FMP" => registers.fmp(operand),
        "FRN" => registers.frn(),
        "FSB" => registers.fsb(operand),
        "LGL" => registers.lgl(count),
        "LLS" => registers.lls(count),
        "LRS" => registers.lrs(count),
        "MPR" => registers.mpr(operand),
        "MPY" => registers.mpy(operand),
        "RQL" => registers.rql(count),
        "SBM" => registers.sbm(operand),
        "SUB" => registers.sub(operand),
        "UFA" => registers.ufa(operand),
        "UFM" => registers.ufm(operand),
        "UFS" => registers.ufs(operand),
        _ => panic!("unknown order {order}"),
    }
    0
}

#[test]
fn every_measured_order_matches() {
    let rows = check_table(include_str!("../vectors/ibm7090-arith.tsv"), |row| {
        let mut r = registers(octal(row[1]), octal(row[2]));
        let skip = obey(&mut r, row[0], word(row[3]));
        let [ac, mq, divide] = [r.ac_overflow, r.mq_overflow, r.divide_check].map(u8::from);
        let found =
            format!("{:013o} {} {ac} {mq} {divide} {skip} {:02o}", r.ac(), r.stq(), r.trap_code());
        Some((found, row[4..11].join(" ")))
    });
    assert_eq!(rows, 6006);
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
    let (minus, plus) = (registers(1 << 37, 0), registers(0, 1 << 35));
    assert!(minus.tze() && minus.tmi() && minus.tqp() && !minus.tlq());
    assert!(plus.tze() && plus.tpl() && !plus.tqp() && plus.tlq());
    let logical = registers(0o0400000000001, 0);
    assert!(logical.pbt() && logical.lbt() && !logical.tze());
    assert_eq!(logical.las(Word::new(0o400000000002)), Ordering::Less);
}
