//! The run-time options of an executable.

use std::ffi::OsString;
use std::time::Duration;

use super::{Job, Role};
use crate::device::Carriage;

pub(super) const HELP: &str = "\
Standard input is the card reader, standard output the printed page, and standard error the
operator's console.

Options:
  --carriage page|raw  Obey column 1 of each printed line, or print it
  --tape UNIT=FILE     Mount a SIMH .tap or P7B image, or a text file of card images
  --console FILE       What the operator types, instead of the terminal
  --punch FILE         Where punched cards go
  --input N=FILE       Input document N
  --output N=FILE      Where output document N goes
  --switches N,N...    The sense switches that are down, of 1 to 6
  --max-lines N        Stop after N printed lines
  --max-seconds S      Stop after S seconds
  --help               Show this text

Exit status: 0 done, 2 wrong call or unusable file, 3 run-time fault.
";

/// The UNIVAC's servos are 1 to 9 and `-`.
const MINUS_SERVO: u32 = 10;

pub(super) enum Request {
    Help,
    Run(Box<Job>),
}

type Setter = fn(Job, &str) -> Option<Job>;

/// Each option with what it takes, and what it does if the value is good.
const OPTIONS: [(&str, &str, Setter); 9] = [
    ("--carriage", "page or raw", |job, value| match value {
        "page" => Some(job.carriage(Carriage::Page)),
        "raw" => Some(job.carriage(Carriage::Raw)),
        _ => None,
    }),
    ("--tape", "UNIT=FILE, once for each unit", |job, value| numbered(job, Role::Tape, value)),
    ("--input", "N=FILE, once for each N", |job, value| numbered(job, Role::Input, value)),
    ("--output", "N=FILE, once for each N", |job, value| numbered(job, Role::Output, value)),
    ("--console", "one file", |job, value| file(job, Role::Console, value)),
    ("--punch", "one file", |job, value| file(job, Role::Punch, value)),
    ("--switches", "numbers from 1 to 6, with commas between", |job, value| {
        let number = |digits: &str| digits.parse().ok().filter(|number| (1..=6).contains(number));
        Some(job.switches(value.split(',').map(number).collect::<Option<Vec<u32>>>()?))
    }),
    ("--max-lines", "a whole number", |job, value| Some(job.max_lines(value.parse().ok()?))),
    ("--max-seconds", "a number of seconds", |job, value| {
        Some(job.max_time(Duration::try_from_secs_f64(value.parse().ok()?).ok()?))
    }),
];

pub(super) fn parse(
    mut job: Job,
    arguments: impl Iterator<Item = OsString>,
) -> Result<Request, String> {
    let mut arguments = arguments.map(|argument| {
        argument.into_string().map_err(|argument| format!("{} is not Unicode", argument.display()))
    });
    while let Some(argument) = arguments.next().transpose()? {
        if argument == "--help" || argument == "-h" {
            return Ok(Request::Help);
        }
        let (name, attached) = match argument.split_once('=') {
            Some((name, value)) => (name, Some(value.to_string())),
            None => (argument.as_str(), None),
        };
        let Some((_, takes, set)) = OPTIONS.iter().find(|option| option.0 == name) else {
            return Err(format!("there is no option {argument}"));
        };
        let value = attached.map(Ok).or_else(|| arguments.next());
        let value = value.ok_or_else(|| format!("{name} takes {takes}"))??;
        job = set(job, &value).ok_or_else(|| format!("{name} takes {takes}, not {value:?}"))?;
    }
    Ok(Request::Run(Box::new(job)))
}

fn numbered(job: Job, role: fn(u32) -> Role, value: &str) -> Option<Job> {
    let (number, path) = value.split_once('=')?;
    file(job, role(if number == "-" { MINUS_SERVO } else { number.parse().ok()? }), path)
}

fn file(job: Job, role: Role, path: &str) -> Option<Job> {
    (!path.is_empty() && !job.files.contains_key(&role)).then(|| job.file(role, path.into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Program;

    fn parsed(line: &str) -> Result<Request, String> {
        parse(Program::new(&[], |_| Ok(())).job(), line.split(' ').map(OsString::from))
    }

    #[test]
    fn both_spellings_are_understood() {
        let line = "--tape 3=a=b --tape=-=c --carriage=raw --max-seconds 0.5 --max-lines=7";
        let Ok(Request::Run(job)) = parsed(line) else { panic!("refused") };
        assert_eq!(job.files[&Role::Tape(3)].to_str(), Some("a=b"));
        assert_eq!(job.files[&Role::Tape(10)].to_str(), Some("c"));
        assert_eq!(job.carriage, Some(Carriage::Raw));
        assert_eq!((job.most_lines, job.most_time), (Some(7), Some(Duration::from_millis(500))));
        assert!(matches!(parsed("--help"), Ok(Request::Help)));
    }

    #[test]
    fn a_wrong_call_is_explained() {
        for (line, message) in [
            ("data.txt", "there is no option data.txt"),
            ("--punch", "--punch takes one file"),
            ("--max-seconds -1", "--max-seconds takes a number of seconds, not \"-1\""),
            ("--tape 1=a --tape 1=b", "--tape takes UNIT=FILE, once for each unit, not \"1=b\""),
        ] {
            assert_eq!(parsed(line).err().as_deref(), Some(message));
        }
    }
}
