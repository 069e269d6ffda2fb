//! EMA functions.

use relict_macros::ema_functions;

ema_functions! {
    /// Routines that remember nothing.
    pub mod plain = r"
        ROUTINE 1
           U = %RADIUS(X, X')
           V = %ARCTAN(X, X')
           RETURN
        **
        ROUTINE 2
           X = 0
           I = 1(1)N
              X = X + A(I-1)A(I-1)
           REPEAT
           JUMPDOWN (R3)
           RETURN
        **
        ROUTINE 3
           X = %SQ RT(X)
           I = 1(1)N
              B(I-1) = A(I-1)/X
           REPEAT
           RETURN
        **
        CHAPTER 0
           K = 3K + 1
           END
        CLOSE
    ";

    /// Polar coordinates.
    fn polar(x: f64, x_prime: f64) -> (u: f64, v: f64) = routine 1;
    fn normalise(a: &[f64], b: &mut [f64], n: i64) -> (x: f64) = routine 2;
    fn collatz(k: &mut i64) = chapter 0;
}

ema_functions! {
    /// Chapters with main variables, a description and a trap.
    pub struct Store = r"
        PROGRAM (STOR)
        OUTPUT 1 = LP0
        MAIN 10
        AUXILIARY (0, 1)
        DUMPS 1
        CHAPTER 1
        A -> 2
           UP
        CLOSE
        CHAPTER 2
        VARIABLES 1
           Y = %SQ RT(A0 + A1 + A2)
           PRINT (Y) 1,1
           UP
        100) Y = -1
           UP
        CLOSE
        CHAPTER 3
        VARIABLES 1
           A1 = 1/X
           UP
        CLOSE
        ROUTINE 1
           PRESERVE
           0 = %29 (X, 1)
           1 = %29 (1)
           1 = %28 (0, 1, 1)
           RESTORE
           %6 (1) Y, 1
           RETURN
        **
    ";

    fn load(a: &[f64]) = chapter 1;
    fn root() -> (y: f64) = chapter 2;
    fn invert(x: f64, a: &mut [f64]) = chapter 3;
    fn invert_matrix(x: f64) -> (y: f64) = routine 1;
}
