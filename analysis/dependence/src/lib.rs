//! A verdict, with evidence, for each loop and group of calls.
