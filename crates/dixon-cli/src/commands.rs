//! Each command, from its arguments to its result.

use dixon::{Options, Reader};

use crate::arguments::{Arguments, Command, Common};
use crate::failure::Failure;
use crate::{files, report};

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    zp_arith::Backend::selected().map_err(Failure::usage)?;
    let (Command::Eliminate { common, .. } | Command::Linsolve { common }) = &arguments.command;
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    threads.use_current_thread().build_global().map_err(Failure::no_answer)?;
    let (text, options) =
        (files::read(&common.file)?, Options::default().method(common.method).seed(common.seed));
    let (result, stats) = match &arguments.command {
        Command::Eliminate { keep_order, .. } => {
            let system = reader(common).system(&text)?;
            let answer = dixon::eliminate(&system, &options.keep_order(*keep_order))?;
            system
                .warnings()
                .iter()
                .chain(&answer.warnings)
                .for_each(|warning| eprintln!("warning: {warning}"));
            (report::eliminant(&answer, system.names(), common.format), answer.stats)
        }
        Command::Linsolve { .. } => {
            let system = reader(common).linear_system(&text)?;
            let answer = dixon::linsolve(&system, &options)?;
            (report::solution(&answer, system.names(), common.format), answer.stats)
        }
    };
    if common.stats {
        eprintln!("{}", report::stats(&stats));
    }
    files::write(common.output.as_deref(), &result)
}

fn reader(common: &Common) -> Reader {
    let mut reader = Reader::default();
    let mut set = |value: &Option<String>, setter: fn(Reader, String) -> Reader| {
        reader = value.iter().cloned().fold(std::mem::take(&mut reader), setter);
    };
    set(&common.eliminate, Reader::eliminate);
    set(&common.main, Reader::main);
    set(&common.unknowns, Reader::unknowns);
    set(&common.nonzero, Reader::nonzero);
    set(&common.modulus, Reader::modulus);
    set(&common.at, Reader::at);
    reader
}
