//! Django's models. They have a row apart from its routes, so that they are read in turn with other ORMs.

use super::definition::Framework;
use super::python_models;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&python_models::MODEL_CLASS],
    ..Framework::unnamed(&[])
};
