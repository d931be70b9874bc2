//! Reports as text, JSON and pictures.
