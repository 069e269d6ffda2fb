//! Values with their modes: constants, and the conversions between modes.

use relict_runtime::{fortran2, fortran5};

use super::Version;
use super::ast::{self, ExprKind, Mode, Term};
use super::library::{self, CMPLX, DBLE, DFLOAT, FIX, FLOAT, IDINT, IFIX, JOINED, REAL, SNGL};
use super::slip::{Fallible, slip};
use crate::ir::{Arg, Builtin, Call, Const, Expr, Unary};
use crate::source::Span;

/// A smaller integer is floated to the same word as its digits give with a point.
const SURELY_EXACT: i64 = 1 << 24;

#[derive(Debug, Clone)]
pub struct Typed {
    pub expr: Expr,
    pub mode: Mode,
    /// The value of an integer that is written as a constant.
    pub whole: Option<i64>,
}

impl Typed {
    pub fn new(expr: impl Into<Expr>, mode: Mode) -> Typed {
        Typed { expr: expr.into(), mode, whole: None }
    }

    pub fn integer(value: i64) -> Typed {
        Typed { expr: Expr::int(value), mode: Mode::Integer, whole: Some(value) }
    }

    /// A call of a pure builtin.
    pub fn call(
        builtin: &'static Builtin,
        args: impl IntoIterator<Item = Expr>,
        mode: Mode,
    ) -> Typed {
        let call = Call::builtin(builtin, args.into_iter().map(Arg::Value).collect());
        Typed::new(Expr::Call(Box::new(Call { ty: Some(mode.ty()), ..call })), mode)
    }

    /// The same word in another mode.
    pub fn recast(self, mode: Mode) -> Typed {
        match self.expr {
            _ if self.mode.ty() == mode.ty() => Typed { mode, ..self },
            Expr::Const(Const::Text(text)) if mode.is_wide() => {
                let text = format!("{text:7}");
                let (high, low) = text.split_at(Const::TEXT_WIDTH);
                let words = [high, low].map(|word| Const::Text(word.into()).into());
                Typed::call(&JOINED, words, Mode::Double).recast(mode)
            }
            expr => Typed::new(Expr::unary(Unary::Reinterpret(mode.ty()), expr), mode),
        }
    }

    /// The word of a value that has just one.
    pub fn word(self, mode: Mode, span: Span) -> Fallible<Expr> {
        if self.mode.is_wide() {
            return slip(
                span,
                format!("one word is wanted here, and a {} value has two", self.mode),
            );
        }
        self.check_room(mode, span)?;
        Ok(self.recast(mode).expr)
    }

    fn check_room(&self, mode: Mode, span: Span) -> Fallible {
        let room = Const::TEXT_WIDTH * mode.ty().words() as usize;
        match &self.expr {
            Expr::Const(Const::Text(text)) if text.len() > room => slip(
                span,
                format!("the text {text:?} is longer than the {room} characters that fit"),
            ),
            Expr::Const(Const::Text(_)) if mode == Mode::Logical => {
                slip(span, "a LOGICAL variable cannot hold text; make it INTEGER")
            }
            _ => Ok(()),
        }
    }

    /// The value as an assignment would store it.
    pub fn convert(self, to: Mode, version: Version, span: Span) -> Fallible<Typed> {
        use Mode::{Complex, Double, Integer, Logical, Real, Typeless};
        self.check_room(to, span)?;
        let builtin = match (self.mode, to, self.whole) {
            (from, ..) if from == to => return Ok(self),
            (Typeless, ..) => return Ok(self.recast(to)),
            (Logical, ..) | (_, Logical | Typeless, _) => {
                return slip(span, format!("this value is {}, and {to} is wanted", self.mode));
            }
            (Integer, _, Some(whole)) if whole.abs() < SURELY_EXACT => {
                return Ok(Typed::new(floating(format!("{whole}."), to), to));
            }
            (Integer, Real, _) => &FLOAT,
            (Integer, Double, _) => &DFLOAT,
            (Real, Integer, _) if version == Version::Two => &FIX,
            (Real, Integer, _) => &IFIX,
            (Real, Double, _) => &DBLE,
            (Real, Complex, _) => {
                return Ok(Typed::call(
                    &CMPLX,
                    [self.expr, floating("0.".into(), Real).into()],
                    to,
                ));
            }
            (Double, Integer, _) => &IDINT,
            (Double, Real, _) => &SNGL,
            (Complex, Real, _) => &REAL,
            _ => return self.convert(Real, version, span)?.convert(to, version, span),
        };
        Ok(Typed::call(builtin, [self.expr], to))
    }

    pub fn negated(self) -> Typed {
        let is_positive = |digits: &str| {
            let mantissa = digits.split('E').next().unwrap_or_default();
            !digits.starts_with('-') && mantissa.contains(|it| ('1'..='9').contains(&it))
        };
        let expr = match self.expr {
            Expr::Const(Const::Int(value @ 1..)) => Expr::int(-value),
            Expr::Const(Const::Real(digits)) if is_positive(&digits) => {
                Const::Real(format!("-{digits}")).into()
            }
            expr => Expr::unary(Unary::Negate, expr),
        };
        Typed { expr, whole: self.whole.filter(|&whole| whole != 0).map(|whole| -whole), ..self }
    }
}

/// The constant of a real, double or complex mode that has these digits.
pub fn floating(digits: String, mode: Mode) -> Const {
    match mode {
        Mode::Double => Const::Wide("Double", vec![digits]),
        Mode::Complex => Const::Wide("Complex", vec![digits, "0.".into()]),
        _ => Const::Real(digits),
    }
}

/// The constant that an expression is, if it is one without a sign. Text may be of any length.
pub fn constant(expr: &ast::Expr, version: Version) -> Fallible<Option<(Const, Mode)>> {
    let is_real = |digits: &str| match version {
        Version::Two => fortran2::literal::real(digits).is_some(),
        Version::Five => fortran5::literal::real(digits).is_some(),
    };
    let (constant, mode, fits) = match &expr.kind {
        &ExprKind::Integer(value) | &ExprKind::Parameter(_, value) => {
            let bits = if version == Version::Two { 17 } else { 35 };
            (Const::Int(value), Mode::Integer, value.unsigned_abs() >> bits == 0)
        }
        ExprKind::Real(digits) => (Const::Real(digits.clone()), Mode::Real, is_real(digits)),
        ExprKind::Double(digits) => {
            let fits = fortran5::literal::double(digits).is_some();
            (floating(digits.clone(), Mode::Double), Mode::Double, fits)
        }
        ExprKind::Complex(..) if version == Version::Two => {
            return super::slip::too_new(expr.span, "complex constants");
        }
        ExprKind::Complex(real, imaginary) => {
            let parts = vec![real.clone(), imaginary.clone()];
            (Const::Wide("Complex", parts), Mode::Complex, is_real(real) && is_real(imaginary))
        }
        &ExprKind::Logical(value) => (Const::Bool(value), Mode::Logical, true),
        &ExprKind::Octal(bits) => (Const::Octal(bits), Mode::Typeless, true),
        ExprKind::Text(text) => {
            check_characters(text, version, expr.span)?;
            (
                Const::Text(if text.is_empty() { " ".into() } else { text.clone() }),
                Mode::Typeless,
                true,
            )
        }
        _ => return Ok(None),
    };
    if !fits {
        return slip(expr.span, format!("this {mode} constant is too large for {version}"));
    }
    Ok(Some((constant, mode)))
}

pub fn check_characters(text: &str, version: Version, span: Span) -> Fallible {
    let lacks =
        |character| slip(span, format!("{version} has no code for the character {character}"));
    library::stranger_in(text, version).map_or(Ok(()), lacks)
}

/// Text as words of six characters.
pub fn words(text: &str) -> Vec<Const> {
    let pieces = text.as_bytes().chunks(Const::TEXT_WIDTH);
    pieces.map(|piece| Const::Text(String::from_utf8_lossy(piece).into())).collect()
}

/// What follows a minus sign that stands alone.
pub fn negation_of(expr: &ast::Expr) -> Option<&ast::Expr> {
    match &expr.kind {
        ExprKind::Sum(terms) if let [Term { is_inverse: true, expr, .. }] = &terms[..] => {
            Some(expr)
        }
        _ => None,
    }
}

/// The mode in which FORTRAN V works on two values.
pub fn common_mode(one: Mode, other: Mode, span: Span) -> Fallible<Mode> {
    match (one.min(other), one.max(other)) {
        (_, Mode::Logical) => slip(span, "a LOGICAL value cannot be used as a number"),
        (Mode::Double, Mode::Complex) => {
            slip(span, "DOUBLE PRECISION and COMPLEX values cannot be mixed")
        }
        (_, wider) => Ok(wider.max(Mode::Integer)),
    }
}
