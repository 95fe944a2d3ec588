//! A signature, as the protocol has it.

use std::ops::Range;

use tower_lsp::lsp_types::*;

use super::capabilities::Editor;
use crate::providers::Signature;
use crate::text::ColumnUnit;

pub fn help(editor: &Editor, found: Signature) -> SignatureHelp {
    let column = |offset: usize| {
        let before = &found.label[..offset];
        match editor.unit {
            ColumnUnit::Utf8 => before.len() as u32,
            ColumnUnit::Utf16 => before.encode_utf16().count() as u32,
            ColumnUnit::Utf32 => before.chars().count() as u32,
        }
    };
    // Without offsets, an editor searches the label for the name, and finds `$a` in `$ab`.
    let parameter = |range: &Range<usize>| {
        let label = match editor.parameter_offsets {
            true => ParameterLabel::LabelOffsets([column(range.start), column(range.end)]),
            false => ParameterLabel::Simple(found.label[range.clone()].to_owned()),
        };
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        parameters: Some(found.parameters.iter().map(parameter).collect()),
        label: found.label,
        documentation: (!found.documentation.is_empty()).then_some(Documentation::String(found.documentation)),
        active_parameter: None,
    };
    SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(found.active as u32),
    }
}
