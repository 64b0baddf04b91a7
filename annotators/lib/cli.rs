//! How every tool starts, warns and ends.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::OnceLock;

use atria_analysis::Error;
use clap::error::{ContextKind, ContextValue};
use clap::{Command, Parser};
use wfdb_io::{ErrorKind, Record};

/// Freeing one block of this many bytes tells glibc's allocator to keep freed blocks up to that size,
/// instead of handing each block of samples back to the kernel and faulting the next one in.
const KEPT_BLOCK_BYTES: usize = 8 << 20;

/// The name of the running tool, with which its messages start.
static TOOL: OnceLock<String> = OnceLock::new();

/// A mistake on the command line, as opposed to one in the data. It ends a tool with exit 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// Parses the flags, runs `tool`, and turns its outcome into a message and an exit code.
pub fn run<A: Parser>(tool: impl FnOnce(A) -> anyhow::Result<()>) -> ExitCode {
    run_with(A::command(), |command| {
        let mut matches = command.try_get_matches().unwrap_or_else(|error| refuse(error));
        tool(A::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit()))
    })
}

/// Ends with clap's `error` on the command line, less the login of any URL that it quotes.
fn refuse(mut error: clap::Error) -> ! {
    for part in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(word)) = error.get(part) {
            error.insert(part, ContextValue::String(Record::without_login(word)));
        }
    }
    error.exit()
}

/// [`run`] for a tool that reads its own arguments, `command` being their definition.
///
/// `TOOL --generate man|bash|zsh|fish` prints the man page or completions from that definition.
pub fn run_with(command: Command, tool: impl FnOnce(Command) -> anyhow::Result<()>) -> ExitCode {
    TOOL.get_or_init(|| command.get_name().to_owned());
    drop(std::hint::black_box(Vec::<u8>::with_capacity(KEPT_BLOCK_BYTES)));
    let command = command.version(env!("CARGO_PKG_VERSION"));
    let mut words = std::env::args_os().skip(1);
    let outcome = match words.next() {
        Some(flag) if flag == "--generate" => {
            generate(command, &words.next().unwrap_or_default().to_string_lossy())
        }
        _ => tool(command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            say(describe(&error));
            ExitCode::from(if is_usage(&error) { 2 } else { 1 })
        }
    }
}

/// The message of `error`. The analysis knows nothing of flags, so this names the one that helps.
pub fn describe(error: &anyhow::Error) -> String {
    match error.downcast_ref() {
        Some(Error::NoEcg { record, signals, .. }) => format!(
            "{record} has no signal that is known to be an ECG. Name one with -s; its signals are: \
             {signals}"
        ),
        Some(Error::MixedRates { record, .. }) => {
            format!("{record}: the signals given to -s differ in sampling rate")
        }
        Some(Error::File(cause)) if cause.kind() == ErrorKind::UnknownRate => format!(
            "{error}. Give the sampling rate with --rate; a list of RR intervals takes --rr instead of -r"
        ),
        Some(Error::UnknownUnit { .. }) => {
            format!("{error}. Give --units: mV, uV, V, or a gain such as 200/mV")
        }
        Some(Error::RateOfRecord { .. }) => format!("{error}. Leave out --rate"),
        Some(Error::EmptyStretch(_)) => "-f must come before -t".to_owned(),
        Some(Error::StartsPastEnd { record, length, .. }) => {
            format!("{record}: -f is past the end of the record, which lasts {length} s")
        }
        Some(Error::BeatsPastEnd { .. }) => {
            format!("{error}; to use those that lie within the record, add -t e")
        }
        _ => format!("{error:#}"),
    }
}

/// Whether `error` comes from a mistake on the command line.
pub fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<Usage>()
        || matches!(
            error.downcast_ref(),
            Some(
                Error::NoSuchSignal { .. }
                    | Error::MixedRates { .. }
                    | Error::EmptyStretch(_)
                    | Error::RateOfRecord { .. }
            )
        )
}

/// Prints `TOOL: warning: message` on standard error.
pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

/// Prints `TOOL: message` on standard error.
pub fn say(message: impl Display) {
    let line = format!("{}: {message}\n", TOOL.get().map_or("atria", String::as_str));
    // With standard error gone, there is nowhere left to report to.
    let _ = io::stderr().write_all(line.as_bytes());
}

fn generate(mut command: Command, what: &str) -> anyhow::Result<()> {
    let mut text = Vec::new();
    if what == "man" {
        // Subcommands get sections of the one page, not references to pages of their own.
        let page = clap_mangen::Man::new(command.clone());
        if command.has_subcommands() {
            page.render_title(&mut text)?;
            page.render_name_section(&mut text)?;
            page.render_synopsis_section(&mut text)?;
            page.render_description_section(&mut text)?;
            for part in command.get_subcommands() {
                writeln!(text, ".SH \"{} {}\"", command.get_name(), part.get_name())?;
                let (part, mut sections) = (clap_mangen::Man::new(part.clone()), Vec::new());
                part.render_description_section(&mut sections)?;
                part.render_options_section(&mut sections)?;
                text.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").bytes());
            }
            page.render_extra_section(&mut text)?;
        } else {
            page.render(&mut text)?;
        }
    } else {
        let shell: clap_complete::Shell = what
            .parse()
            .map_err(|_| Usage("--generate takes man, bash, zsh, fish or powershell".into()))?;
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut text);
    }
    Ok(io::stdout().write_all(&text)?)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
