//! What must hold for any input of each reader. The fuzz targets call these, and `replay.rs` does so on the seeds.
//!
//! The program runs within the process, with its output redirected, so only one thread may be here at a time.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::sync::OnceLock;

use infimum::{Context, Options};

/// Every search ends soon, and checks its models.
const LIMITS: [&str; 4] = ["-conflict_limit=100", "-timeout=1", "-memory_limit=64", "-debug.check_models"];

fn redirect(outputs: [&impl AsRawFd; 2]) {
    for (output, standard) in outputs.into_iter().zip([libc::STDOUT_FILENO, libc::STDERR_FILENO]) {
        // SAFETY: both descriptors are open.
        assert_eq!(unsafe { libc::dup2(output.as_raw_fd(), standard) }, standard);
    }
}

/// Standard output and standard error as they were at first. A panic gets them back.
fn original_outputs() -> [&'static OwnedFd; 2] {
    static ORIGINALS: OnceLock<[OwnedFd; 2]> = OnceLock::new();
    let save = || {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            redirect(original_outputs());
            report(panic);
        }));
        [io::stdout().as_fd(), io::stderr().as_fd()].map(|output| output.try_clone_to_owned().unwrap())
    };
    ORIGINALS.get_or_init(save).each_ref()
}

fn text_of(mut file: File) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The program's standard output, or `None` if it refuses the input.
fn run(options: &[&str], input: &[u8]) -> Option<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    let mut arguments: Vec<OsString> =
        ["infimum"].iter().chain(&LIMITS).chain(options).map(Into::into).collect();
    arguments.push(file.path().into());
    let (originals, outputs) = (original_outputs(), [(); 2].map(|()| tempfile::tempfile().unwrap()));
    redirect(outputs.each_ref());
    let status = infimum::run_program(arguments);
    redirect(originals);
    let [out, err] = outputs.map(text_of);
    assert!(!err.contains("; note: internal error"), "{err}");
    assert!(
        status == 0
            || out.contains("(error \"")
            || err.starts_with("infimum: ")
            || err.contains("\ninfimum: ")
    );
    (status == 0).then_some(out)
}

/// Whether a script might write to a file or lift a limit. Encoded text could hide that, and so could an escape.
fn may_escape(script: &[u8]) -> bool {
    let text = String::from_utf8_lossy(script).to_ascii_lowercase();
    let is_encoded =
        script.starts_with(b"\x1f") || script.iter().take(4).any(|&byte| byte == 0 || byte >= 0xfe);
    is_encoded
        || ["channel", "timeout", "_limit"].iter().any(|word| text.contains(word))
        || (text.contains("config") && text.contains('\\'))
}

/// Scripts are run, and exported in both formats.
pub fn script(input: &[u8]) {
    if !may_escape(input) && run(&[], input).is_some() {
        run(&["-export=lp"], input);
        if let Some(exported) = run(&["-export=smt2"], input) {
            run(&["-export=smt2"], exported.as_bytes()).expect("an export can be read");
        }
    }
}

/// The library's SMT-LIB reader, behind the decoders of gzip and UTF-16. What it reads survives printing.
pub fn terms(input: &[u8]) {
    let context = Context::new();
    if let Ok(formula) = context.parse_script(input) {
        let printed = formula.to_string();
        assert_eq!(
            context.parse_term(&printed).unwrap_or_else(|error| panic!("{printed}: {error}")),
            formula
        );
    }
}

/// The value that ends a list. What comes before it may be a name with any characters, or a whole term.
fn last_item(list: &str) -> &str {
    let (items, mut depth) = (list.strip_suffix(')').expect("a list"), 0);
    let is_before_it = |character: char| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0 && character == ' '
    };
    items.rsplit_once(is_before_it).expect("a name and a value").1
}

/// The answer and the optimum, unless the search stopped early.
fn result(output: &str) -> Option<Vec<&str>> {
    let lines: Vec<&str> = output.lines().collect();
    match lines[..] {
        ["sat", "(objectives", objective, ..] => Some(vec!["sat", last_item(objective)]),
        [answer @ ("sat" | "unsat"), ..] => Some(vec![answer]),
        _ => None,
    }
}

/// A problem has the optimum of its export.
fn instance(format: &str, input: &[u8]) {
    let Some(direct) = run(&[format, "-output=smt2"], input) else { return };
    let Some(exported) = run(&[format, "-export=smt2"], input) else { return };
    let indirect = run(&[], exported.as_bytes()).expect("an export can be read");
    if let Some((direct, indirect)) = result(&direct).zip(result(&indirect)) {
        assert_eq!(direct, indirect);
    }
}

pub fn lp(input: &[u8]) {
    instance("-input=lp", input);
}

pub fn mps(input: &[u8]) {
    instance("-input=mps", input);
}

pub fn opb(input: &[u8]) {
    instance("-input=opb", input);
}

pub fn wcnf(input: &[u8]) {
    instance("-input=wcnf", input);
}

/// A file of options is read, and a value that an option shows is one that it takes.
pub fn options(input: &[u8]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    run(&[&format!("-config={}", file.path().display())], b"(exit)");
    let mut options = Options::default();
    for (name, value) in String::from_utf8_lossy(input).lines().filter_map(|line| line.split_once('=')) {
        let name = name.trim();
        if let Some(shown) = options.set(name, value).ok().and_then(|()| options.get(name)) {
            options.set(name, &shown).unwrap();
        }
    }
}

/// A problem, followed by its certificate. The solver agrees with each answer that the checker accepts.
pub fn certificate(input: &[u8]) {
    const START: &[u8] = b"(infimum-certificate";
    let (problem, certificate) =
        input.split_at(input.windows(START.len()).position(|window| window == START).unwrap_or(0));
    let Ok(proved) = infimum::check_certificate(problem, certificate) else { return };
    if may_escape(problem) {
        return;
    }
    let assumed = proved.lines().filter_map(|line| line.strip_prefix("assuming "));
    let assumed: Vec<String> = assumed.map(|setting| format!("-{setting}")).collect();
    let Some(said) = run(&assumed.iter().map(String::as_str).collect::<Vec<&str>>(), problem) else { return };
    let is_answer = |word: &&str| ["sat", "unsat", "unknown"].contains(word);
    let claims = proved.lines().filter_map(|line| line.rsplit(": ").next()).filter(is_answer);
    for (claim, answer) in claims.zip(said.lines().filter(is_answer)) {
        assert!(
            answer == claim || answer == "unknown",
            "the checker accepts {claim}, and the solver says {answer}"
        );
    }
}
