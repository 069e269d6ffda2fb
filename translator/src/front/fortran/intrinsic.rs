//! The built-in and library functions.

use super::Version;
use super::ast::Mode::{self, Complex, Double, Integer, Real, Typeless};
use super::ast::Name;
use super::library::{AND, CABS, CMPLX, FIX, FLD, FLOAT, MODULO, OR};
use super::slip::{Fallible, counted, slip};
use super::typed::{Typed, common_mode};
use crate::ir::{Builtin, Form, Pass};

/// A function, as one of its names calls it.
#[derive(Debug, Clone, Copy)]
pub struct Intrinsic {
    /// None is needed for a mere conversion.
    builtin: Option<&'static Builtin>,
    /// The mode of its arguments. In FORTRAN V they may be wider, up to `widest`.
    pub takes: Mode,
    widest: Mode,
    /// The mode of its value, unless that is the arguments'.
    gives: Option<Mode>,
}

macro_rules! pure {
    ($name:ident($($pass:ident),*)) => {
        const { &Builtin::new(stringify!($name), Form::Pure, &[$(Pass::$pass),*]) }
    };
}

const ABS: &Builtin = pure!(abs(Value));
const AMOD: &Builtin = pure!(amod(Value, Value));
const SIGN: &Builtin = pure!(sign(Value, Value));
const DIM: &Builtin = pure!(dim(Value, Value));
const MAX: &Builtin = pure!(max(Rest));
const MIN: &Builtin = pure!(min(Rest));
const SQRT: &Builtin = pure!(sqrt(Value));
pub const EXP: &Builtin = pure!(exp(Value));
const LOG: &Builtin = pure!(log(Value));
const LOG10: &Builtin = pure!(log10(Value));
const SIN: &Builtin = pure!(sin(Value));
const COS: &Builtin = pure!(cos(Value));
const ATAN: &Builtin = pure!(atan(Value));
const TANH: &Builtin = pure!(tanh(Value));

pub fn named(name: &str, version: Version) -> Option<Intrinsic> {
    match version {
        Version::Two => in_two(name),
        Version::Five => in_five(name).or_else(|| prefixed(name)),
    }
}

fn in_two(name: &str) -> Option<Intrinsic> {
    let (builtin, takes) = match name.strip_suffix('F')? {
        "ABS" => (ABS, Real),
        "XABS" => (ABS, Integer),
        "INT" => (pure!(int(Value)), Real),
        "XINT" | "XFIX" => (&FIX, Real),
        "FLOAT" => (&FLOAT, Integer),
        "MOD" => (&MODULO, Real),
        "XMOD" => (pure!(xmod(Value, Value)), Integer),
        "SIGN" => (SIGN, Real),
        "XSIGN" => (SIGN, Integer),
        "DIM" => (DIM, Real),
        "XDIM" => (DIM, Integer),
        "MAX0" | "XMAX0" => (MAX, Integer),
        "MAX1" | "XMAX1" => (MAX, Real),
        "MIN0" | "XMIN0" => (MIN, Integer),
        "MIN1" | "XMIN1" => (MIN, Real),
        "SQRT" => (SQRT, Real),
        "EXP" => (EXP, Real),
        "LOG" => (LOG, Real),
        "LOG10" => (LOG10, Real),
        "SIN" => (SIN, Real),
        "COS" => (COS, Real),
        "ATAN" => (ATAN, Real),
        "TANH" => (TANH, Real),
        _ => return None,
    };
    let gives = Some(if name.starts_with('X') { Integer } else { Real });
    Some(Intrinsic { builtin: Some(builtin), takes, widest: takes, gives })
}

fn in_five(name: &str) -> Option<Intrinsic> {
    let conversion =
        |to| Intrinsic { builtin: None, takes: Typeless, widest: Complex, gives: Some(to) };
    let (builtin, takes, widest) = match name {
        "IFIX" | "INT" | "IDINT" => return Some(conversion(Integer)),
        "FLOAT" | "REAL" | "SNGL" => return Some(conversion(Real)),
        "DBLE" | "DFLOAT" => return Some(conversion(Double)),
        "BOOL" => return Some(Intrinsic { widest: Typeless, ..conversion(Typeless) }),
        "ABS" | "IABS" => (ABS, Integer, Complex),
        "MOD" | "AMOD" => (AMOD, Integer, Double),
        "SIGN" | "ISIGN" => (SIGN, Integer, Double),
        "DIM" | "IDIM" => (DIM, Integer, Double),
        "MAX" | "MAX0" | "MAX1" | "AMAX0" | "AMAX1" => (MAX, Integer, Double),
        "MIN" | "MIN0" | "MIN1" | "AMIN0" | "AMIN1" => (MIN, Integer, Double),
        "DMAX1" => (MAX, Double, Double),
        "DMIN1" => (MIN, Double, Double),
        "AINT" => (pure!(aint(Value)), Real, Double),
        "DINT" => (pure!(aint(Value)), Double, Double),
        "SQRT" => (SQRT, Real, Complex),
        "EXP" => (EXP, Real, Complex),
        "ALOG" | "LOG" => (LOG, Real, Complex),
        "SIN" => (SIN, Real, Complex),
        "COS" => (COS, Real, Complex),
        "SINH" => (pure!(sinh(Value)), Real, Complex),
        "COSH" => (pure!(cosh(Value)), Real, Complex),
        "ALOG10" | "LOG10" => (LOG10, Real, Double),
        "TAN" => (pure!(tan(Value)), Real, Double),
        "COTAN" => (pure!(cotan(Value)), Real, Double),
        "ATAN" => (ATAN, Real, Double),
        "ATAN2" => (pure!(atan2(Value, Value)), Real, Double),
        "ASIN" | "ARSIN" => (pure!(asin(Value)), Real, Double),
        "ACOS" | "ARCOS" => (pure!(acos(Value)), Real, Double),
        "TANH" => (TANH, Real, Double),
        "CBRT" => (pure!(cbrt(Value)), Real, Double),
        "CMPLX" => (&CMPLX, Real, Real),
        "AIMAG" => (pure!(aimag(Value)), Complex, Complex),
        "CONJG" => (pure!(conjg(Value)), Complex, Complex),
        "AND" => (&AND, Typeless, Typeless),
        "OR" => (&OR, Typeless, Typeless),
        "XOR" => (pure!(xor(Value, Value)), Typeless, Typeless),
        "COMPL" => (pure!(compl(Value)), Typeless, Typeless),
        "FLD" => (&FLD, Typeless, Typeless),
        _ => return None,
    };
    let gives = match name {
        "MAX0" | "MAX1" | "MIN0" | "MIN1" => Some(Integer),
        "AMAX0" | "AMIN0" | "AIMAG" => Some(Real),
        "CMPLX" => Some(Complex),
        _ => None,
    };
    let takes = if matches!(name, "AMOD" | "AMAX1" | "AMIN1") { Real } else { takes };
    Some(Intrinsic { builtin: Some(builtin), takes, widest, gives })
}

/// DSQRT, CSQRT and their like.
fn prefixed(name: &str) -> Option<Intrinsic> {
    const ROOTS: [&str; 21] = [
        "ABS", "MOD", "SIGN", "DIM", "SQRT", "EXP", "LOG", "LOG10", "SIN", "COS", "SINH", "COSH",
        "TAN", "COTAN", "ATAN", "ATAN2", "ASIN", "ARSIN", "ACOS", "TANH", "CBRT",
    ];
    let (mode, root) = match name.split_at_checked(1)? {
        ("D", root) => (Double, root),
        ("C", root) => (Complex, root),
        _ => return None,
    };
    let generic =
        in_five(root).filter(|generic| ROOTS.contains(&root) && generic.widest >= mode)?;
    Some(Intrinsic { takes: mode, widest: mode, ..generic })
}

impl Intrinsic {
    /// Its value for these arguments.
    pub fn apply(self, name: &Name, args: Vec<Typed>, version: Version) -> Fallible<Typed> {
        let Name { text, span } = name;
        let params = self.builtin.map_or(&[Pass::Value][..], |builtin| builtin.params);
        match params {
            [Pass::Rest] if args.len() < 2 => {
                return slip(*span, format!("{text} takes two or more arguments"));
            }
            [Pass::Rest] => {}
            _ if args.len() != params.len() => {
                return slip(*span, format!("{text} takes {}", counted(params.len(), "argument")));
            }
            _ => {}
        }
        // The FORTRAN II compiler looked at no argument's mode, and the Boolean functions do not.
        let takes_words = version == Version::Two || self.widest == Typeless;
        let mode = match takes_words {
            true => self.takes,
            false => {
                args.iter().try_fold(self.takes, |mode, arg| common_mode(mode, arg.mode, *span))?
            }
        };
        if mode > self.widest {
            return slip(*span, format!("{text} cannot take a {mode} argument"));
        }
        let taken = args.into_iter().zip(params.iter().cycle()).map(|(arg, &pass)| match pass {
            Pass::Subscript => arg.convert(Integer, version, *span),
            _ if takes_words => Ok(Typed::new(arg.word(mode, *span)?, mode)),
            _ => arg.convert(mode, version, *span),
        });
        let mut args = taken.collect::<Fallible<Vec<Typed>>>()?;
        let gives = self.gives.unwrap_or(mode);
        let (builtin, given) = match (self.builtin, mode) {
            (None, _) => return args.remove(0).convert(gives, version, *span),
            (Some(builtin), Complex) if builtin == ABS => (&CABS, Real),
            (Some(builtin), Integer) if builtin == AMOD => (&MODULO, Integer),
            (Some(builtin), _) if params == [Pass::Rest] => (builtin, mode),
            (Some(builtin), _) => (builtin, gives),
        };
        let value = Typed::call(builtin, args.into_iter().map(|arg| arg.expr), given);
        value.convert(self.gives.unwrap_or(given), version, *span)
    }
}
