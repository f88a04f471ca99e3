//! Each command, from its arguments to its result.

use crate::arguments::{
    Arguments, Command, Common, Det, Eliminate, Matrix, Resultant, ResultantKind, Solve,
};
use crate::failure::Failure;
use crate::job::Job;
use crate::{files, picture};

type Outcome = Result<(), Failure>;

pub(crate) fn run(arguments: &Arguments) -> Outcome {
    match &arguments.command {
        Command::Eliminate(arguments) => eliminate(arguments),
        Command::Linsolve(common) => linsolve(common),
        Command::Det(arguments) => det(arguments),
        Command::Resultant(arguments) => resultant(arguments),
        Command::Matrix(arguments) => matrix(arguments),
        Command::MixedVolume(common) => mixed_volume(common),
        Command::Solve(arguments) => solve(arguments),
    }
}

fn eliminate(arguments: &Eliminate) -> Outcome {
    let job = Job::start(&arguments.common, true)?;
    let system = job.system()?;
    let factors = match (arguments.minimal, arguments.factor) {
        (true, _) => dixon::Factors::Minimal,
        (_, true) => dixon::Factors::Classified,
        _ => dixon::Factors::SquareFree,
    };
    let options = job.options.clone().keep_order(arguments.keep_order).factors(factors);
    if arguments.explain {
        let plan = dixon::explain(&system, &options)?;
        return job.finish((system.names(), system.ring()), None, |report| report.plan(&plan));
    }
    let answer = dixon::eliminate(&system, &options)?;
    job.warn(&answer.warnings);
    job.finish((system.names(), system.ring()), Some(&answer.stats), |report| {
        report.eliminant(&answer, arguments.factor)
    })
}

fn linsolve(common: &Common) -> Outcome {
    let job = Job::start(common, false)?;
    let system = job.reader.linear_system(&job.text)?;
    job.warn(system.warnings());
    let answer = dixon::linsolve(&system, &job.options)?;
    job.finish((system.names(), system.ring()), Some(&answer.stats), |report| {
        report.linear_solution(&answer)
    })
}

fn det(arguments: &Det) -> Outcome {
    let job = Job::start(&arguments.common, false)?;
    let matrix = job.reader.matrix(&job.text)?;
    job.warn(matrix.warnings());
    if arguments.explain {
        let plan = dixon::explain_determinant(&matrix, &job.options)?;
        return job.finish((matrix.names(), matrix.ring()), None, |report| report.plan(&plan));
    }
    let answer = dixon::determinant(&matrix, &job.options)?;
    job.finish((matrix.names(), matrix.ring()), Some(&answer.stats), |report| {
        report.exact("determinant", &answer)
    })
}

fn resultant(arguments: &Resultant) -> Outcome {
    let job = Job::start(&arguments.common, false)?;
    let system = job.system()?;
    let kind = match arguments.kind {
        None => dixon::ResultantKind::Auto,
        Some(ResultantKind::Sylvester) => dixon::ResultantKind::Sylvester,
        Some(ResultantKind::Macaulay) => dixon::ResultantKind::Macaulay,
        Some(ResultantKind::Sparse) => dixon::ResultantKind::Sparse,
        Some(ResultantKind::SparseGcd) => dixon::ResultantKind::SparseGcd,
    };
    let answer = match arguments.discriminant {
        true => dixon::discriminant(&system, &job.options)?,
        false => dixon::resultant(&system, kind, &job.options)?,
    };
    job.finish((system.names(), system.ring()), Some(&answer.stats), |report| {
        report.exact("resultant", &answer)
    })
}

fn matrix(arguments: &Matrix) -> Outcome {
    let job = Job::start(&arguments.common, true)?;
    let system = job.system()?;
    let options =
        arguments.kind.into_iter().fold(job.options.clone(), dixon::Options::construction);
    let structure = dixon::matrix(&system, &options)?;
    if let Some(path) = &arguments.picture {
        files::write(Some(path), &picture::svg(&structure))?;
    }
    job.finish((system.names(), system.ring()), None, |report| report.structure(&structure))
}

fn mixed_volume(common: &Common) -> Outcome {
    let job = Job::start(common, false)?;
    let volume = dixon::mixed_volume(&job.system()?, &job.options)?;
    job.finish((&[], dixon::Ring::Integers), None, |report| report.mixed_volume(&volume))
}

fn solve(arguments: &Solve) -> Outcome {
    let job = Job::start(&arguments.common, false)?;
    let system = job.system()?;
    let mut answer = dixon::solve(&system, &job.options)?;
    answer.solutions.retain(|solution| solution.is_real() || !arguments.real);
    job.finish((system.names(), system.ring()), Some(&answer.stats), |report| {
        report.solutions(&answer)
    })
}
