//! A failure is shown, and never passed over in silence.
