use relict_macros::{ema_functions, mad_functions};

mad_functions! {
    mod remembers = r"
        EXTERNAL FUNCTION (X)
        ENTRY TO SUM.
        TOTAL = TOTAL + X
        FUNCTION RETURN TOTAL
        ENTRY TO SHOW.
        PRINT RESULTS X
        FUNCTION RETURN
        END OF FUNCTION
    ";
}

mad_functions! {
    mod untyped = r"
        EXTERNAL FUNCTION (F.)
        ENTRY TO SAME.
        FUNCTION RETURN F.
        END OF FUNCTION
    ";
    fn same;
    fn sane;
}

mad_functions! {
    mod inconstant = r"
        EXTERNAL FUNCTION (F.)
        ENTRY TO BOTH.
        FUNCTION RETURN F.(1.) + F.(1, 2)
        END OF FUNCTION
    ";
}

ema_functions! {
    mod misdeclared = r"
        ROUTINE 1
           Y = NX
           RETURN
        **
    ";
    fn absent() = routine 2;
    fn mistyped(n: f64) = routine 1;
    fn misspelt(count: i64) = routine 1;
    fn unused(z: f64) = routine 1;
    fn no_set(a: &[f64]) = routine 1;
}

ema_functions! {
    mod forgotten = r"
        ROUTINE 1
           Y = NX
           RETURN
        **
    ";
    fn product(n: i64, x: f64) -> (y: f64) = routine 1;
    fn without_x(n: i64) -> (y: f64) = routine 1;
}

ema_functions! {
    mod only = r"
        ROUTINE 1
           Y = NX
           RETURN
        **
    ";
    fn without_x(n: i64) -> (y: f64) = routine 1;
}

fn main() {}
