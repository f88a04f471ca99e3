//! What all commands share: the input, the options, and the way out.

use dixon::{Construction, Method, Options, Reader, Ring, Stats, System};

use crate::arguments::Common;
use crate::failure::Failure;
use crate::files;
use crate::report::{self, Report};

pub(crate) struct Job<'a> {
    common: &'a Common,
    pub(crate) text: String,
    pub(crate) reader: Reader,
    pub(crate) options: Options,
}

impl<'a> Job<'a> {
    /// `builds` says whether the command can be given a construction.
    pub(crate) fn start(common: &'a Common, builds: bool) -> Result<Self, Failure> {
        zp_arith::Backend::selected().map_err(Failure::usage)?;
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
        threads.use_current_thread().build_global().map_err(Failure::no_answer)?;
        let options = options(common, builds)?;
        Ok(Self { common, text: files::read(&common.file)?, reader: reader(common), options })
    }

    /// Reads the input as a system, and shows the reader's warnings.
    pub(crate) fn system(&self) -> Result<System, Failure> {
        Ok(self.reader.system(&self.text).inspect(|system| self.warn(system.warnings()))?)
    }

    pub(crate) fn warn(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    }

    /// Writes the report that `build` makes, for polynomials with these names and this ring.
    pub(crate) fn finish(
        &self,
        (names, ring): (&[String], Ring),
        stats: Option<&Stats>,
        build: impl FnOnce(&Report) -> String,
    ) -> Result<(), Failure> {
        if let Some(stats) = stats.filter(|_| self.common.stats) {
            eprint!("{}", report::listing(&report::stats(stats)));
        }
        files::write(
            self.common.output.as_deref(),
            &build(&Report::new(names, ring, self.common.format)),
        )
    }
}

fn options(common: &Common, builds: bool) -> Result<Options, Failure> {
    let is_asked = |name: &str| name != "auto" && common.method.iter().any(|asked| asked == name);
    let methods: Vec<Method> =
        Method::ALL.iter().copied().filter(|method| is_asked(method.name())).collect();
    let constructions: Vec<Construction> =
        Construction::ALL.iter().copied().filter(|kind| is_asked(kind.name())).collect();
    if methods.len() > 1 || constructions.len() > 1 {
        return Err(Failure::usage("--method takes at most one method and one construction"));
    } else if let Some(construction) = constructions.first().filter(|_| !builds) {
        return Err(Failure::usage(format!(
            "{} is a construction, which only `eliminate` and `matrix` take",
            construction.name()
        )));
    }
    let options =
        Options::default().seed(common.seed).method(methods.first().copied().unwrap_or_default());
    Ok(options.construction(constructions.first().copied().unwrap_or_default()))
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
