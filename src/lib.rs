//! The pattern language of aardio.
