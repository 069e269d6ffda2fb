//! MAD functions.

use relict_macros::mad_functions;

mad_functions! {
    /// Routines that remember nothing.
    pub mod plain = r"
        EXTERNAL FUNCTION (A, B)
        ENTRY TO RATIO.
        WHENEVER B .E. 0., ERROR RETURN
        FUNCTION RETURN A/B
        END OF FUNCTION

        EXTERNAL FUNCTION (N, EVEN, ODD)
        INTEGER N, HALF
        BOOLEAN EVEN
        STATEMENT LABEL ODD
        ENTRY TO HALVE.
        HALF = N/2
        WHENEVER EVEN .AND. 2*HALF .NE. N, TRANSFER TO ODD
        N = HALF
        FUNCTION RETURN
        END OF FUNCTION

        R THE ENTRIES SHARE A LOOP, AND DIFFER IN THE MODES OF THEIR VALUES
        EXTERNAL FUNCTION (V, N)
        INTEGER N, I, BEST
        BOOLEAN PLACE
        ENTRY TO LARGE.
        PLACE = 0B
        TRANSFER TO SEEK
        ENTRY TO WHERE.
        PLACE = 1B
  SEEK  BEST = 0
        THROUGH NEXT, FOR I = 1, 1, I .GE. N
  NEXT  WHENEVER V(I) .G. V(BEST), BEST = I
        WHENEVER PLACE, FUNCTION RETURN 1.*BEST
        FUNCTION RETURN V(BEST)
        END OF FUNCTION

        EXTERNAL FUNCTION (V, I, X)
        INTEGER I
        ENTRY TO POKE.
        V(I) = X
        V(I + 1) = X
        FUNCTION RETURN
        END OF FUNCTION

        EXTERNAL FUNCTION (F., A, B, N)
        INTEGER N, I
        INTERNAL FUNCTION AT.(S) = F.(A + S*H)
        ENTRY TO MIDPT.
        H = (B - A)/N
        SUM = 0.
        THROUGH ADD, FOR I = 0, 1, I .E. N
  ADD   SUM = SUM + AT.(I + .5)
        FUNCTION RETURN H*SUM
        END OF FUNCTION

        R AN OWN FUNCTION GOES THE WAY THAT A CLOSURE DOES
        EXTERNAL FUNCTION (K)
        INTERNAL FUNCTION LINE.(X) = K*X
        ENTRY TO WEDGE.
        FUNCTION RETURN MIDPT.(LINE., 0., 1., 2)
        END OF FUNCTION

        EXTERNAL FUNCTION (M, N)
        INTEGER N, I, J
        ENTRY TO FLIP.
        THROUGH SWAP, FOR I = 1, 1, I .G. N
        THROUGH SWAP, FOR J = 1, 1, J .GE. I
        T = M(I, J)
        M(I, J) = M(J, I)
  SWAP  M(J, I) = T
        FUNCTION RETURN
        END OF FUNCTION

        EXTERNAL FUNCTION (C, I, J, K)
        NORMAL MODE IS INTEGER
        ENTRY TO CELL.
        FUNCTION RETURN C(I, J, K)
        END OF FUNCTION
    ";
}

mad_functions! {
    /// One step of Euler's method, with a working array.
    pub struct Euler = r"
        EXTERNAL FUNCTION (RATES., Y, N, H)
        INTEGER N, I
        DIMENSION DY(3)
        ENTRY TO STEP.
        EXECUTE RATES.(Y, DY)
        THROUGH MOVE, FOR I = 1, 1, I .G. N
  MOVE  Y(I) = Y(I) + H*DY(I)
        FUNCTION RETURN
        END OF FUNCTION
    ", first_subscript = 1;
}

mad_functions! {
    /// Its name is also one of a translation's own.
    pub struct State = include("../tests/sources/tally.mad");

    /// Adds to the total, and gives it.
    fn add = TALLY.;
    fn clear;
}

mad_functions! {
    /// The same routines, with every argument in core.
    pub struct InCore = include("../tests/sources/tally.mad"), storage = core;
}

mad_functions! {
    /// Routines that need the library's state.
    pub struct Library = r"
        EXTERNAL FUNCTION (N)
        NORMAL MODE IS INTEGER
        DIMENSION STACK(30000)
        ENTRY TO START.
        STACK = 0
        SET LIST TO STACK
        FUNCTION RETURN
        ENTRY TO DEPTH.
        WHENEVER N .E. 0, FUNCTION RETURN 0
        SAVE RETURN
        D = DEPTH.(N - 1)
        RESTORE RETURN
        FUNCTION RETURN D + 1
        END OF FUNCTION

        EXTERNAL FUNCTION
        ENTRY TO DRAW.
        FUNCTION RETURN RANNO.(0)
        ENTRY TO ECHO.
        READ FORMAT IN, X
        PRINT FORMAT OUT, X
        FUNCTION RETURN
        VECTOR VALUES IN = $F5.0*$
        VECTOR VALUES OUT = $1H ,F6.1*$
        END OF FUNCTION
    ";
}
