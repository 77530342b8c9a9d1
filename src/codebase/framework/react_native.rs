//! React Native. Its applications use React, but are not websites.

use super::definition::{Framework, Website};

pub static FRAMEWORK: Framework = Framework {
    website: Website::No,
    ..Framework::unnamed(&["react-native"])
};
