//! React Native, whose applications use React and yet are no websites.

use super::definition::{Framework, Website};

pub static FRAMEWORK: Framework = Framework {
    website: Website::No,
    ..Framework::unnamed(&["react-native"])
};
