//! The lessons. The worker reads their files, draws their figures and marks their tasks.

use serde::{Deserialize, Serialize};
use wirebench_lessons::Task;
use wirebench_lessons::figures::Name;

#[derive(Debug, Serialize, Deserialize)]
pub enum LessonRequest {
    /// `Vec<Lesson>`.
    All,
    /// `Figure`.
    Figure(Name),
    /// `Vec<Mark>`.
    Mark { task: Box<Task>, attempt: String },
}
