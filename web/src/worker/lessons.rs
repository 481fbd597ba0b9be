use wirebench_sim::Player;

use crate::api::lessons::LessonRequest;

pub fn answer(request: LessonRequest, _player: Option<&Player>) {
    match request {}
}
