//! Runs the command in a build without MPI.

use crate::arguments::Arguments;
use crate::display::note;
use crate::input::Input;
use crate::session::run;
use crate::{Failure, Status};

pub fn launch(arguments: &Arguments) -> Result<Status, Failure> {
    let is_shared = |name: &&str| std::env::var(name).is_ok_and(|size| size != "1");
    if !arguments.no_mpi && ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"].iter().any(is_shared) {
        note(
            "warning: this build has no MPI, so each rank does the whole search; build with --features mpi, or give --no-mpi",
        );
    }
    run(arguments, Input::open(arguments.path())?, None)
}
