//! Java source files, their syntax trees and diagnostics.
