//! Words, arithmetic and character codes, a module for each machine.
