//! Django's models. They have their own row in `FRAMEWORKS`, so that they are read in order with the other ORMs.

use super::definition::Framework;
use super::python_models;

pub static FRAMEWORK: Framework = Framework {
    tables: &[&python_models::MODEL_CLASS],
    ..Framework::unnamed(&[])
};
