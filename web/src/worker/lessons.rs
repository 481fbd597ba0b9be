//! Answers the lessons' requests.

use super::post;
use crate::api::lessons::LessonRequest;

pub fn answer(request: LessonRequest) {
    match request {
        LessonRequest::All => post(&wirebench_lessons::lessons()),
        LessonRequest::Figure(name) => post(&name.figure()),
        LessonRequest::Mark { task, attempt } => post(&task.mark(&attempt)),
    }
}
