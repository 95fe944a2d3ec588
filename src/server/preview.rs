//! A rename with doubts, as an edit that the user has to confirm.

use std::collections::HashMap;

use tower_lsp::lsp_types::{AnnotatedTextEdit, ChangeAnnotation, DocumentChanges, OneOf, WorkspaceEdit};

use super::convert::Converter;
use crate::features::rename::{Doubt, Plan};
use crate::providers::Refusal;

/// The annotation of the edits that are sure.
const SURE: &str = "sure";
/// One annotation names this many doubts, and counts the rest.
const DOUBTS_SHOWN: usize = 8;

/// A doubtful match is an edit of its own, which the user may tick. Any other doubt is named above the sure edits.
pub fn workspace_edit(cx: &Converter, plan: Plan) -> Result<WorkspaceEdit, Refusal> {
    let Plan { mut edits, doubts } = plan;
    let (mut annotations, mut doubtful_places) = (HashMap::new(), Vec::new());
    for (number, doubt) in doubts.iter().enumerate() {
        let Some(edit) = &doubt.edit else { continue };
        let (id, file) = (format!("doubt-{number}"), &doubt.gap.at.file);
        edits.entry(file.clone()).or_default().push(edit.clone());
        annotations.insert(id.clone(), question(doubt.describe(&cx.ws), None));
        doubtful_places.push((cx.uri(file), cx.range(file, edit.span), id));
    }
    edits.values_mut().for_each(|edits| edits.sort());
    let mut converted = cx.edits(edits)?;
    let (Some(DocumentChanges::Edits(changes)), false) = (&mut converted.document_changes, doubts.is_empty()) else {
        return Ok(converted);
    };
    for change in changes {
        for slot in &mut change.edits {
            let OneOf::Left(text_edit) = slot.clone() else { continue };
            let own = doubtful_places
                .iter()
                .find(|(uri, range, _)| uri.as_ref() == Some(&change.text_document.uri) && *range == text_edit.range);
            let annotation_id = own.map_or(SURE, |(.., id)| id).to_owned();
            *slot = OneOf::Right(AnnotatedTextEdit { text_edit, annotation_id });
        }
    }
    annotations.insert(SURE.into(), of_sure_edits(cx, doubts.iter().filter(|doubt| doubt.edit.is_none()).collect()));
    Ok(WorkspaceEdit { change_annotations: Some(annotations), ..converted })
}

fn of_sure_edits(cx: &Converter, doubts: Vec<&Doubt>) -> ChangeAnnotation {
    let Some((first, others)) = doubts.split_first() else {
        return ChangeAnnotation { label: "Rename".into(), needs_confirmation: Some(false), description: None };
    };
    let mut listed: Vec<String> = others.iter().take(DOUBTS_SHOWN).map(|doubt| doubt.describe(&cx.ws)).collect();
    listed.extend((others.len() > DOUBTS_SHOWN).then(|| format!("and {} more", others.len() - DOUBTS_SHOWN)));
    question(
        format!("Check before renaming. {}", first.describe(&cx.ws)),
        (!listed.is_empty()).then(|| listed.join("; ")),
    )
}

fn question(label: String, description: Option<String>) -> ChangeAnnotation {
    ChangeAnnotation { label, needs_confirmation: Some(true), description }
}
