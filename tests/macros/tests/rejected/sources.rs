use relict_macros::{ema, include_mad, mad};

fn main() {
    let _ = mad!(r"
        X = (1 +
        TRANSFER TO AWAY
        END OF PROGRAM
    ");
    let _ = ema!(r"
        CHAPTER 0
           JUMP 7
        CLOSE
    ");
    let _ = mad!(r"
        EXTERNAL FUNCTION (X)
        ENTRY TO SAME.
        FUNCTION RETURN X
        END OF FUNCTION
    ");
    let _ = include_mad!("faulty.mad");
    let _ = include_mad!("absent.mad");
    let _ = mad!("END OF PROGRAM", dialect = michigan);
    let _ = mad!("END OF PROGRAM", colour = red);
    let _ = ema!("", dialect = ctss);
    let _ = mad!(12);
}
