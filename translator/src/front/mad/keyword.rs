//! The words that begin statements, and MIT's abbreviations of them.

/// What a statement is, by its first words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    BackspaceFile,
    BackspaceRecord,
    Boolean,
    Continue,
    DefineBinary,
    DefineUnary,
    Dimension,
    EndOfConditional,
    EndOfFile,
    EndOfFunction,
    EndOfProgram,
    EntryTo,
    Equivalence,
    Erasable,
    ErrorReturn,
    Execute,
    ExternalFunction,
    FloatingPoint,
    FormatVariable,
    FunctionName,
    FunctionReturn,
    InsertFile,
    Integer,
    InternalFunction,
    LookAt,
    ModeNumber,
    ModeStructure,
    NormalMode,
    OrWhenever,
    Otherwise,
    Pause,
    Print,
    PrintBcdResults,
    PrintComment,
    PrintOctalResults,
    PrintOnLine,
    PrintResults,
    ProgramCommon,
    Punch,
    Read,
    ReadAndPrintData,
    ReadBcdTape,
    ReadBinaryTape,
    ReadData,
    RestoreData,
    RestoreReturn,
    Rewind,
    SaveData,
    SaveReturn,
    SetList,
    StatementLabel,
    Through,
    TransferTo,
    Unload,
    VectorValues,
    Whenever,
    WriteBcdTape,
    WriteBinaryTape,
}

/// No spelling begins another.
pub const KEYWORDS: &[(&str, Keyword)] = &[
    ("BACKSPACE FILE OF TAPE", Keyword::BackspaceFile),
    ("BACKSPACE RECORD OF TAPE", Keyword::BackspaceRecord),
    ("BOOLEAN", Keyword::Boolean),
    ("CONTINUE", Keyword::Continue),
    ("DEFINE BINARY OPERATOR", Keyword::DefineBinary),
    ("DEFINE UNARY OPERATOR", Keyword::DefineUnary),
    ("DIMENSION", Keyword::Dimension),
    ("END OF CONDITIONAL", Keyword::EndOfConditional),
    ("END OF FILE TAPE", Keyword::EndOfFile),
    ("END OF FUNCTION", Keyword::EndOfFunction),
    ("END OF PROGRAM", Keyword::EndOfProgram),
    ("ENTRY TO", Keyword::EntryTo),
    ("EQUIVALENCE", Keyword::Equivalence),
    ("ERASABLE", Keyword::Erasable),
    ("ERROR RETURN", Keyword::ErrorReturn),
    ("EXECUTE", Keyword::Execute),
    ("EXTERNAL FUNCTION", Keyword::ExternalFunction),
    ("FLOATING POINT", Keyword::FloatingPoint),
    ("FORMAT VARIABLE", Keyword::FormatVariable),
    ("FUNCTION NAME", Keyword::FunctionName),
    ("FUNCTION RETURN", Keyword::FunctionReturn),
    ("INSERT FILE", Keyword::InsertFile),
    ("INTEGER", Keyword::Integer),
    ("INTERNAL FUNCTION", Keyword::InternalFunction),
    ("LOOK AT FORMAT", Keyword::LookAt),
    ("MODE NUMBER", Keyword::ModeNumber),
    ("MODE STRUCTURE", Keyword::ModeStructure),
    ("NORMAL MODE IS", Keyword::NormalMode),
    ("OR WHENEVER", Keyword::OrWhenever),
    ("OTHERWISE", Keyword::Otherwise),
    ("PAUSE NO.", Keyword::Pause),
    ("PRINT BCD RESULTS", Keyword::PrintBcdResults),
    ("PRINT COMMENT", Keyword::PrintComment),
    ("PRINT FORMAT", Keyword::Print),
    ("PRINT OCTAL RESULTS", Keyword::PrintOctalResults),
    ("PRINT ON LINE FORMAT", Keyword::PrintOnLine),
    ("PRINT RESULTS", Keyword::PrintResults),
    ("PROGRAM COMMON", Keyword::ProgramCommon),
    ("PUNCH FORMAT", Keyword::Punch),
    ("READ AND PRINT DATA", Keyword::ReadAndPrintData),
    ("READ BCD TAPE", Keyword::ReadBcdTape),
    ("READ BINARY TAPE", Keyword::ReadBinaryTape),
    ("READ DATA", Keyword::ReadData),
    ("READ FORMAT", Keyword::Read),
    ("RESTORE DATA", Keyword::RestoreData),
    ("RESTORE RETURN", Keyword::RestoreReturn),
    ("REWIND TAPE", Keyword::Rewind),
    ("SAVE DATA", Keyword::SaveData),
    ("SAVE RETURN", Keyword::SaveReturn),
    ("SET LIST TO", Keyword::SetList),
    ("STATEMENT LABEL", Keyword::StatementLabel),
    ("THROUGH", Keyword::Through),
    ("TRANSFER TO", Keyword::TransferTo),
    ("UNLOAD TAPE", Keyword::Unload),
    ("VECTOR VALUES", Keyword::VectorValues),
    ("WHENEVER", Keyword::Whenever),
    ("WRITE BCD TAPE", Keyword::WriteBcdTape),
    ("WRITE BINARY TAPE", Keyword::WriteBinaryTape),
];

/// Each is written as its first letter, an apostrophe and its last letter.
const ABBREVIATED: &[&str] = &[
    "BOOLEAN",
    "CONTINUE",
    "DIMENSION",
    "END OF CONDITIONAL",
    "END OF FUNCTION",
    "END OF PROGRAM",
    "ENTRY TO",
    "EQUIVALENCE",
    "FLOATING POINT",
    "FOR VALUES OF",
    "FORMAT VARIABLE",
    "FUNCTION RETURN",
    "INSERT FILE",
    "INTEGER",
    "INTERNAL FUNCTION",
    "NORMAL MODE IS",
    "NORMAL MODE IS INTEGER",
    "OR WHENEVER",
    "OTHERWISE",
    "PRINT FORMAT",
    "PRINT RESULTS",
    "PROGRAM COMMON",
    "READ AND PRINT DATA",
    "READ FORMAT",
    "STATEMENT LABEL",
    "THROUGH",
    "TRANSFER TO",
    "VECTOR VALUES",
    "WHENEVER",
];

/// The words for which `first'last` stands.
pub fn expansion(first: char, last: char) -> Option<&'static str> {
    ABBREVIATED.iter().copied().find(|words| words.starts_with(first) && words.ends_with(last))
}

/// The letters of a spelling.
pub fn letters(words: &str) -> impl Iterator<Item = char> {
    words.chars().filter(|&letter| letter != ' ')
}

/// The keyword with which some letters begin, and its spelling.
pub fn find(text: impl Iterator<Item = char> + Clone) -> Option<(&'static str, Keyword)> {
    let first = text.clone().next()?;
    let begins =
        |words: &str| char::from(words.as_bytes()[0]) == first && begins_with(text.clone(), words);
    KEYWORDS.iter().copied().find(|(words, _)| begins(words))
}

/// MIT's compiler looked at the first letters of a keyword and at its last, and programs survive
/// with slips between them. As many as two are passed over here.
fn begins_with(mut text: impl Iterator<Item = char>, words: &str) -> bool {
    let mut slips = 0;
    for (position, letter) in letters(words).enumerate() {
        match text.next() {
            Some(found) if found == letter => {}
            Some('A'..='Z')
                if slips < 2 && position >= 6 && unexamined(words).contains(&position) =>
            {
                slips += 1
            }
            _ => return false,
        }
    }
    true
}

/// The positions of the letters that MIT's compiler skipped. It read six, or else six more.
fn unexamined(words: &str) -> std::ops::Range<usize> {
    let alike = |other: &str| letters(other).take(6).eq(letters(words).take(6));
    let shared = KEYWORDS.iter().filter(|(other, _)| alike(other)).count() > 1;
    let examined = if shared || alike("PROGRAM") { 12 } else { 6 };
    examined..letters(words).count() - 1
}

/// How many of the letters make a keyword or its abbreviation.
pub fn length(text: impl Iterator<Item = char> + Clone) -> Option<usize> {
    let mut start = text.clone();
    match [(); 5].map(|()| start.next().unwrap_or(' ')) {
        [first, '\'', last, ..] => expansion(first, last).map(|_| 3),
        ['O', 'R', 'W', '\'', 'R'] => Some(5),
        _ => find(text).map(|(words, _)| letters(words).count()),
    }
}

pub fn begins_statement(text: impl Iterator<Item = char> + Clone) -> bool {
    length(text).is_some()
}
