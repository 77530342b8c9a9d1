//! Any listed change can be taken back.
