//! The page and its workers run the same module.

fn main() {
    wirebench_web::start();
}
