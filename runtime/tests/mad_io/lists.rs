//! SAVE and RESTORE.

use relict_runtime::mad::prelude::*;

use crate::{run, stored};

const LIST: Address<Int> = Address::new("LIST", 8, 0..=2);

/// Saves the numbers from 11 on, shows the list, and restores `restores` of them.
fn used(dialect: Dialect, saves: i64, restores: i64) -> String {
    run(dialect, "", move |io| {
        let core = &mut Core::new(16);
        io.set_list(core, LIST)?;
        (0..saves).try_for_each(|number| io.save(core, int!(11) + number))?;
        io.print(stored("3I3*")).put_block(0, 2, core.slice(LIST)).end()?;
        (0..restores).try_for_each(|_| {
            let value: Int = io.restore(core)?;
            io.comment(&value.to_string())
        })
    })
}

#[test]
fn only_ctss_keeps_the_count_in_the_list() {
    assert_eq!(used(Dialect::Illinois, 3, 2), " 11 12 13\n13\n12\n");
    assert_eq!(used(Dialect::Ctss, 2, 2), "  2 11 12\n12\n11\n");
}

#[test]
fn both_ends_of_the_list_are_guarded() {
    for (dialect, room) in [(Dialect::Illinois, 3), (Dialect::Ctss, 2)] {
        assert!(used(dialect, room + 1, 0).ends_with("LIST(3) lies outside LIST"));
        assert!(
            used(dialect, 1, 2).ends_with("11\nthere is nothing to restore: the list is empty")
        );
    }
    let unset = run(Dialect::Ctss, "", |io| io.save(&mut Core::new(1), true));
    assert!(unset.starts_with("SET LIST TO must come"));
}
