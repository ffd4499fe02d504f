//! What the integration tests share.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod cases;
pub mod compare;
pub mod generate;
pub mod hostile;
pub mod manual;
pub mod reference;
